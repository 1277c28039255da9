# Put POSTGRES_PASSWORD in .env first. docs/operations.md has the steps.
x-salmoncast: &salmoncast
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 30s
  # A name with no value takes the one in .env, or else keeps its default.
  environment: &settings
    SALMONCAST_DATABASE_URL: postgresql://salmoncast@postgres/salmoncast
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}  # apart from the URL, so that it may hold any character
    SALMONCAST_BROKER_URL:
    SALMONCAST_BROKER_QUEUE:
    SALMONCAST_WORKERS:
    SALMONCAST_JOB_SECONDS:
    SALMONCAST_JOB_ATTEMPTS:
    SALMONCAST_LEASE_SECONDS:
    SALMONCAST_SHUTDOWN_SECONDS:
    SALMONCAST_MAX_QUEUED_JOBS:
    SALMONCAST_TIME_ZONE:
    SALMONCAST_ROOT_PATH:
    SALMONCAST_CORS_ORIGINS:
    SALMONCAST_LOG_LEVEL:
    SALMONCAST_STAN_ENGINE: ${SALMONCAST_STAN_ENGINE:-cmdstan}
  depends_on:
    postgres:
      condition: service_healthy

services:
  api:
    <<: *salmoncast
    environment:
      <<: *settings
      SALMONCAST_WORKERS: 0
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *salmoncast
    command: [worker]
    healthcheck:
      test: [CMD, salmoncast, worker, --check]
      interval: 30s
      timeout: 25s
      start_period: 60s

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: salmoncast
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, salmoncast]
      interval: 5s
      retries: 20

  # Optional: jobs live in PostgreSQL, and its messages only wake workers. It will not start without a password.
  redis:
    profiles: [redis]
    image: redis:7
    restart: unless-stopped
    user: redis
    environment:
      REDIS_PASSWORD:
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$${REDIS_PASSWORD:?set it in .env}"']

volumes:
  database:
