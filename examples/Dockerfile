# From the top of a clone, for use behind a proxy:
#   docker build -f examples/Dockerfile -t strata .
#   docker run -p 127.0.0.1:8900:8900 -v strata:/data --stop-timeout 30 -e STRATA_URL=https://strata.example.com strata
# To try it without a proxy:
#   docker run --network host -v strata:/data -e STRATA_HOST=127.0.0.1 strata
FROM node:20-bookworm-slim AS build
WORKDIR /source
COPY . .
RUN npm ci && npm pack && npm install --global --prefix /opt/strata ./strata-console-*.tgz

FROM node:20-bookworm-slim
COPY --from=build /opt/strata /opt/strata
RUN install -d -o node -g node -m 700 /data
USER node
ENV PATH=/opt/strata/bin:$PATH STRATA_HOST=0.0.0.0 STRATA_DATA=/data
VOLUME /data
EXPOSE 8900
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:8900/api/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["strata"]
