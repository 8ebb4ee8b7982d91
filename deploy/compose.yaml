# Two replicas behind nginx, on 127.0.0.1:50051, with the page on port 8080.
# See docs/deployment.md.

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  # Longer than the server's --grace-seconds.
  stop_grace_period: 75s

x-replica: &replica
  <<: *confined
  build: ..
  command:
    - --listen=0.0.0.0:50051
    - --behind-proxy
    - --http-listen=0.0.0.0:8080
    - --http-hosts=localhost
    - --metrics-listen=0.0.0.0:9090
    - --log-format=json
    - --config=/etc/listdec/config.txtpb
  volumes:
    - ./config.txtpb:/etc/listdec/config.txtpb:ro
  cpus: 2
  mem_limit: 2g

services:
  listdec-1: *replica
  listdec-2: *replica

  nginx:
    <<: *confined
    image: nginx:stable
    user: nginx
    # nginx.conf also serves Debian 12's nginx, which lacks the `http2` directive.
    command:
      - sh
      - -c
      - >-
        sed 's/ http2;/; http2 on;/' /etc/nginx/nginx.conf > /tmp/nginx.conf &&
        exec nginx -c /tmp/nginx.conf -g 'daemon off;'
    tmpfs: [/tmp]
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
      - ./nginx-http.conf:/etc/nginx/listdec.d/http.conf:ro
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:8080:8080
    depends_on:
      listdec-1: {condition: service_healthy}
      listdec-2: {condition: service_healthy}
