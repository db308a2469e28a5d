x-app: &app
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://ratedesk:${POSTGRES_PASSWORD:?set it in .env}@postgres/ratedesk
    REDIS_URL: redis://redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?set it in .env}
  volumes:
    - documents:/data

services:
  web:
    <<: *app
    command: sh -c "ratedesk manage migrate && exec gunicorn ratedesk.wsgi --bind 0.0.0.0:8000 --workers 2 --threads 4"
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/accounts/login/')"]
      start_period: 60s

  worker:
    <<: *app
    command: ratedesk worker --concurrency 2
    depends_on: &after-web
      web: {condition: service_healthy}
      redis: {condition: service_healthy}

  beat:
    <<: *app
    command: ratedesk beat
    depends_on: *after-web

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
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  database:
  documents:
