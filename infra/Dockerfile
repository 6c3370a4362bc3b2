# From the repository's root: docker build -f infra/Dockerfile -t snapset .
FROM node:24-slim AS build
WORKDIR /src
COPY . .
RUN npm run setup && npm pack --pack-destination /tmp

FROM node:24-slim
# Node reaps only its own children. As process 1 it would keep a zombie for each one that a --check leaves behind.
# curl is for a --probe that asks the application.
RUN apt-get update && apt-get install --yes --no-install-recommends tini curl && rm -rf /var/lib/apt/lists/*
RUN --mount=from=build,source=/tmp,target=/packed npm install --global /packed/snapset-*.tgz && npm cache clean --force
# The image's "node" user, by number so that Kubernetes can tell that it is not root.
USER 1000
ENTRYPOINT ["tini", "--", "snapset"]
CMD ["--help"]
