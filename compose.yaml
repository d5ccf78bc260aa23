# Two web servers, on ports 8050 and 8051 of this machine, that share a cache, jobs and uploads.
x-ccge: &ccge
  build: .
  init: true
  restart: unless-stopped
  environment:
    CCGE_REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/data
  depends_on:
    redis:
      condition: service_healthy

services:
  # Two services, since replicas of one can race for the same port of a range.
  web:
    <<: *ccge
    ports:
      - 127.0.0.1:8050:8050

  web-2:
    <<: *ccge
    ports:
      - 127.0.0.1:8051:8050

  worker:
    <<: *ccge
    command: [celery, --app, "app:worker", worker]
    healthcheck:
      disable: true

  redis:
    image: redis:7.4.2-alpine
    restart: unless-stopped
    # Nothing in Redis needs to outlive it.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
