# From the repository's root: docker build -f infra/Dockerfile -t snapset .
FROM node:24-slim AS build
WORKDIR /src
COPY . .
RUN npm run setup && npm pack --pack-destination /tmp

FROM node:24-slim
RUN --mount=from=build,source=/tmp,target=/packed npm install --global /packed/snapset-*.tgz && npm cache clean --force
# The image's "node" user, by number so that Kubernetes can tell that it is not root.
USER 1000
ENTRYPOINT ["snapset"]
CMD ["--help"]
