# The build context is an unpacked release:
#
#   docker build --tag tandem:0.3.0 --file deploy/docker/Dockerfile RELEASE_FOLDER
FROM eclipse-temurin:17-jre

RUN groupadd --gid 10001 tandem \
    && useradd --uid 10001 --gid tandem --home-dir /var/lib/tandem --shell /usr/sbin/nologin tandem \
    && install --directory --owner tandem --group tandem /var/lib/tandem

COPY lib /opt/tandem/lib
COPY conf /opt/tandem/conf
COPY bin /opt/tandem/bin

ENV PATH=/opt/tandem/bin:$PATH
ENV JAVA_OPTS=-XX:MaxRAMPercentage=65

# By number, so that Kubernetes can tell that it is not root.
USER 10001:10001

# Without TANDEM_STORE, desks are kept in SQLite under this folder.
WORKDIR /var/lib/tandem
VOLUME /var/lib/tandem

EXPOSE 50051 8080

# As it stands this refuses to start: add TLS and tokens, or else --insecure.
ENTRYPOINT ["tandem"]
CMD ["serve", "--host=0.0.0.0", "--http-port=8080"]
