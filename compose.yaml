# Set AUTH_SECRET and POSTGRES_PASSWORD, each from `openssl rand -hex 32`, in .env. The app's
# other settings go there too. Then put a proxy for HTTPS before port 3000.
x-server: &server
  build: .
  restart: unless-stopped
  read_only: true
  env_file:
    - path: .env
      required: false
  environment:
    DATABASE_URL: postgres://app:${POSTGRES_PASSWORD:?}@database/app
    AUTH_SECRET: ${AUTH_SECRET:?}

services:
  app:
    <<: *server
    ports: ["127.0.0.1:3000:3000"]
    depends_on:
      database: { condition: service_healthy }

  cleanup:
    <<: *server
    init: true
    # After a failure, as while the first start still migrates, it tries again in a minute.
    command: sh -c "while true; do node ecp.mjs cleanup && sleep 86340; sleep 60; done"
    depends_on: [app]

  database:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: app
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: ["database:/var/lib/postgresql"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username app
      interval: 2s
      retries: 30

volumes:
  database:
