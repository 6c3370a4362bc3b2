# docker compose -f localstack/compose.yaml up -d && eval "$(node localstack/bootstrap.mjs)"
services:
  localstack:
    # The last tag that needs no token.
    image: localstack/localstack:4.14.0
    ports:
      - 127.0.0.1:4566:4566
    environment:
      SERVICES: s3,dynamodb
      DISABLE_EVENTS: "1"
      SKIP_SSL_CERT_DOWNLOAD: "1"
  azurite:
    image: mcr.microsoft.com/azure-storage/azurite:3.35.0
    # Every interface of the container; the host publishes it on loopback only.
    command: [azurite-blob, --blobHost, 0.0.0.0, --inMemoryPersistence, --skipApiVersionCheck, --disableTelemetry]
    ports:
      - 127.0.0.1:10000:10000
