FROM python:3.12-slim-bookworm AS build
RUN apt-get update && apt-get install -y --no-install-recommends build-essential && rm -rf /var/lib/apt/lists/*
WORKDIR /src
COPY pyproject.toml requirements.lock README.md ./
COPY service service
COPY models_stan models_stan
COPY migrations migrations
RUN python -m venv /opt/venv && /opt/venv/bin/pip install --no-cache-dir --constraint requirements.lock '.[postgres,mysql,celery]'

# Executables link to libraries in CmdStan's folder, so they are built at the path that they will run from.
ENV HOME=/opt/stan PATH=/opt/venv/bin:$PATH SALMONCAST_STAN_ENGINE=cmdstan SALMONCAST_STAN_CACHE=/opt/stan/programs
RUN mkdir /opt/stan
RUN salmoncast stan install
# The link spares this file from knowing which version that fetched.
RUN ln -s /opt/stan/.cmdstan/cmdstan-* /opt/stan/cmdstan
ENV CMDSTAN=/opt/stan/cmdstan
RUN salmoncast stan compile && chmod -R a+rX /opt/stan

FROM python:3.12-slim-bookworm
RUN useradd --create-home --uid 10001 salmoncast && install -d -o salmoncast /data
COPY --from=build /opt/venv /opt/venv
COPY --from=build /opt/stan /opt/stan
ENV PATH=/opt/venv/bin:$PATH \
    CMDSTAN=/opt/stan/cmdstan \
    SALMONCAST_STAN_ENGINE=cmdstan \
    SALMONCAST_STAN_CACHE=/opt/stan/programs \
    SALMONCAST_DATABASE_URL=sqlite:////data/salmoncast.db
USER salmoncast
WORKDIR /data
# This stage has no compiler, so stop here if a program would still need one, or cannot run without its libraries.
RUN salmoncast stan status > check && ! grep "not compiled" check \
    && salmoncast forecast /opt/venv/lib/python*/site-packages/salmoncast/examples/data/taku_returns.csv \
        --model sibling_bayes --json > check \
    && grep -q '"cmdstan [0-9]' check && rm check
# The SQLite file, when SALMONCAST_DATABASE_URL is left as it is above.
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/readyz', timeout=4)"]
ENTRYPOINT ["salmoncast"]
CMD ["serve", "--host", "0.0.0.0"]
