# The image of listdec-server and the listdec command. See docs/deployment.md.

# Any image of Debian 12.
ARG BASE_IMAGE=debian:12-slim

FROM ${BASE_IMAGE} AS build
WORKDIR /src
# The tools have a layer of their own, which a change to the sources leaves cached.
COPY dev ./
RUN ./dev setup
COPY . .
ARG LISTDEC_WERROR=OFF
RUN ./dev package

FROM ${BASE_IMAGE}
# The package's dependencies bring in the shared libraries that the programs link, and no others.
RUN --mount=type=bind,from=build,source=/src/build/packages,target=/mnt \
    apt-get update -q && \
    DEBIAN_FRONTEND=noninteractive apt-get install -q -y --no-install-recommends /mnt/listdec_*.deb && \
    apt-get clean && \
    rm -rf /var/lib/apt/lists/*

# A number, so that Kubernetes can tell that it is not root.
USER 65532:65532
# Where the health check, and any other listdec command in the container, finds the server.
ENV LISTDEC_SERVER=127.0.0.1:50051
EXPOSE 50051 8080 9090
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s CMD ["listdec", "health"]
ENTRYPOINT ["listdec-server"]
CMD ["--listen=0.0.0.0:50051", "--http-listen=0.0.0.0:8080", "--http-hosts=localhost", "--metrics-listen=0.0.0.0:9090", "--log-format=json"]
