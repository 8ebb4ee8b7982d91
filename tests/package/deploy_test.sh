#!/usr/bin/env bash
# Checks the files in deploy/ against the server and each other. Usage: deploy_test.sh BUILD_DIRECTORY
source "$(dirname "${BASH_SOURCE[0]}")/support.sh"
server=$(realpath "${1:?give the build directory}")/bin/listdec-server

"$server" --config="$root/deploy/config.txtpb" --check-config
/usr/bin/python3 "$root/tests/package/check_manifests.py" "$root" "$server"

# A misspelt setting is only a warning to systemd, so any output is a failure.
sed "s|=listdec-server |=\"$server\" |" "$root/deploy/listdec.service" >"$scratch/listdec.service"
warnings=$(systemd-analyze verify "$scratch/listdec.service" 2>&1) || fail "$warnings"
[[ $warnings != *listdec.service* ]] || fail "$warnings"
