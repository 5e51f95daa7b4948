# Needs POSTGRES_PASSWORD and CEDA_API_KEYS in a file .env beside it: see docs/operations.md.
name: ceda-scheduler

x-ceda: &ceda
  build: .
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Any other CEDA_* setting, such as CEDA_WEBHOOK_SECRET, goes into .env too.
  env_file:
    - path: .env
      required: false
  environment:
    CEDA_API_KEYS: ${CEDA_API_KEYS:?set one or more keys in .env}
    CEDA_BROKER_URL: redis://redis:6379/0
    CEDA_DATABASE_URL: postgresql://ceda@postgres:5432/ceda
    # Kept out of the URL, where some characters would have to be escaped.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set a password in .env}

x-server: &server
  <<: *ceda
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-checked: &checked
  interval: 10s
  timeout: 5s
  retries: 3
  start_period: 90s

services:
  api:
    <<: *server
    command: [ceda, serve, --host, 0.0.0.0, --port, "8000"]
    # Plain HTTP, so by default only this machine, or a TLS proxy on it, can connect.
    ports: ["${API_ADDRESS:-127.0.0.1:8000}:8000"]
    healthcheck:
      <<: *checked
      test:
        - CMD
        - python
        - -c
        - import httpx; httpx.get("http://127.0.0.1:8000/readyz", trust_env=False).raise_for_status()

  worker:
    <<: *server
    command: [ceda, worker, --health-file, /tmp/alive]
    healthcheck:
      <<: *checked
      test: [CMD-SHELL, find /tmp/alive -mmin -1 | grep -q .]

  migrate:
    <<: *ceda
    command: [ceda, migrate]
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_DB: ceda
      POSTGRES_USER: ceda
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set a password in .env}
    volumes: ["database:/var/lib/postgresql"]
    healthcheck:
      <<: *checked
      # Over TCP, because the server that first sets the database up listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, ceda]

  redis:
    image: redis:7
    restart: unless-stopped
    # Its messages only wake workers, so it keeps nothing.
    command: [redis-server, --save, ""]
    healthcheck:
      <<: *checked
      test: [CMD, redis-cli, ping]

volumes:
  database:
