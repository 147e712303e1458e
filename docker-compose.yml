# PostGIS, and a service that recomputes ./scenarios/*.toml. Set POSTGRES_PASSWORD in .env first.
services:
  database:
    image: postgis/postgis:18-3.6
    # The image is built for amd64 only. An ARM machine runs it in emulation.
    platform: linux/amd64
    command: postgres -c shared_buffers=256MB -c work_mem=128MB -c temp_buffers=256MB -c max_wal_size=4GB -c jit=off
    environment:
      POSTGRES_DB: fuelshed
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    ports:
      - "127.0.0.1:${POSTGRES_PORT:-5432}:5432"
    volumes:
      # Images before version 18 keep their data in /var/lib/postgresql/data instead.
      - database:/var/lib/postgresql
    shm_size: 1gb
    healthcheck:
      # By TCP, since the server that sets up a new volume listens on its socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=postgres", "--dbname=fuelshed"]
      interval: 5s
      timeout: 5s
      retries: 30
    restart: unless-stopped

  fuelshed:
    build: .
    entrypoint: ["sh", "-c", "exec fuelshed serve /scenarios/*.toml"]
    init: true
    environment:
      FUELSHED_DATABASE_URL: postgresql://postgres@database:5432/fuelshed
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
      FUELSHED_WEBHOOK_URL: ${FUELSHED_WEBHOOK_URL:-}
      FUELSHED_LISTEN: 0.0.0.0:9747
    ports:
      - "127.0.0.1:9747:9747"
    volumes:
      - ${FUELSHED_SCENARIOS:-./scenarios}:/scenarios:ro
    depends_on:
      database:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:9747/healthz"]
      interval: 30s
      timeout: 5s
    stop_grace_period: 20s
    restart: unless-stopped

volumes:
  database:
