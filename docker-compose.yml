# Settings come from a file named .env beside this one: see docs/deployment.md.
x-app: &app
  build: .
  restart: unless-stopped
  init: true
  env_file: .env
  environment:
    DATABASE_URL: postgres://ratedesk:${POSTGRES_PASSWORD:?set it in .env}@postgres/ratedesk
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
    SITE_URL: ${SITE_URL:?set it in .env}
  volumes:
    - documents:/data

x-check: &check
  interval: 15s
  timeout: 30s
  start_period: 60s

services:
  web:
    <<: *app
    command: sh -c "ratedesk manage migrate && exec gunicorn -c python:ratedesk.web.gunicorn"
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      <<: *check
      test: [CMD, ratedesk, health, web]

  worker:
    <<: *app
    command: ratedesk worker --concurrency 2
    stop_grace_period: 2m
    depends_on: &after-web
      web: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      <<: *check
      test: [CMD, ratedesk, health, worker]

  beat:
    <<: *app
    command: ratedesk beat
    depends_on: *after-web
    healthcheck:
      <<: *check
      test: [CMD, ratedesk, health, beat]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: ratedesk
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, ratedesk]
      interval: 5s

  redis:
    image: redis:7
    # It holds nothing worth keeping, and would refuse writes whenever a snapshot failed.
    command: redis-server --save ""
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  documents:
