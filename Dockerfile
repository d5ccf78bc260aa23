FROM python:3.13.7-slim-bookworm

# Each of gunicorn's workers gets one BLAS thread: requests already run side by side.
ENV PYTHONUNBUFFERED=1 \
    PYTHONDONTWRITEBYTECODE=1 \
    OPENBLAS_NUM_THREADS=1 \
    OMP_NUM_THREADS=1 \
    NUMBA_CACHE_DIR=/tmp/numba \
    CCGE_DATA_DIR=/data \
    CCGE_HOST=0.0.0.0 \
    CCGE_PORT=8050

WORKDIR /app

# The runtime pins, with Celery and Redis's client, so that one image serves every role.
COPY .ci/requirements-redis.txt ./
RUN python -m pip install --no-cache-dir --only-binary :all: --requirement requirements-redis.txt

COPY app.py ./
COPY assets assets
COPY callbacks callbacks
COPY ccge ccge
COPY layouts layouts
RUN python -m compileall -q . && install -d -m 700 -o 10001 -g 10001 /data

USER 10001:10001
RUN python -m callbacks.services.kernel
VOLUME /data
EXPOSE 8050

HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client as h, os, sys; c = h.HTTPConnection('127.0.0.1', int(os.environ['CCGE_PORT']), timeout=4); c.request('GET', '/health'); sys.exit(c.getresponse().status != 200)"]

CMD ["python", "-m", "gunicorn", "--config", "python:callbacks.services.gunicorn"]
