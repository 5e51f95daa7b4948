FROM python:3.11-slim-bookworm AS build

RUN python -m venv /opt/ceda
WORKDIR /source
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY app app
COPY migrations migrations
COPY worker worker
RUN /opt/ceda/bin/pip install --no-cache-dir --constraint constraints.txt .


FROM python:3.11-slim-bookworm

# numba reuses compiled code only on the CPU model it was compiled for. "generic" matches every machine of the
# image's architecture, so the cache made below is still warm wherever the image runs.
ENV NUMBA_CPU_NAME=generic \
    CEDA_CACHE_DIR=/var/cache/ceda \
    CEDA_DATA_DIR=/var/lib/ceda \
    PATH=/opt/ceda/bin:$PATH \
    PYTHONUNBUFFERED=1

RUN useradd --uid 10001 --no-log-init --create-home --home-dir "$CEDA_DATA_DIR" ceda \
    && install --directory --owner ceda "$CEDA_CACHE_DIR"
COPY --from=build /opt/ceda /opt/ceda

USER 10001
WORKDIR /var/lib/ceda
RUN ["python", "-c", "import app.engine; app.engine.warm_up(print)"]

EXPOSE 8000
CMD ["ceda", "serve", "--host", "0.0.0.0", "--port", "8000"]
