FROM node:22-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm run pack:server -- /server

FROM node:22-slim
WORKDIR /server
COPY --from=build /server .
USER node
ENV HOSTNAME=0.0.0.0 PORT=3000
EXPOSE 3000
CMD ["node", "start.mjs"]
