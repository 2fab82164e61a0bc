# From the root of the checkout: docker build -f docker/Dockerfile -t vshake .
FROM debian:12-slim AS build
COPY . /src
RUN /src/scripts/package

FROM debian:12-slim
COPY --from=build /src/build/vshake_*.deb /src/scripts/install-deb /tmp/
RUN /tmp/install-deb /tmp/vshake_*.deb && rm -rf /tmp/* /var/lib/apt/lists/*
USER vshake
ENV XDG_CACHE_HOME=/var/cache/vshake
VOLUME /var/lib/vshake
EXPOSE 8080
HEALTHCHECK CMD ["curl", "--fail", "--silent", "--output", "/dev/null", "http://127.0.0.1:8080/readyz"]
ENTRYPOINT ["vshake"]
CMD ["serve", "--config", "/etc/vshake/vshake.toml", "--listen", "0.0.0.0:8080"]
