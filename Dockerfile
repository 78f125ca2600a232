FROM python:3.11-slim-bookworm

COPY scripts/system-packages.sh requirements.txt /tmp/setup/
RUN bash /tmp/setup/system-packages.sh run \
    && pip install --no-cache-dir --requirement /tmp/setup/requirements.txt \
    && rm -r /tmp/setup /var/lib/apt/lists/*

COPY . /tmp/source
RUN pip install --no-cache-dir --no-deps /tmp/source \
    && rm -r /tmp/source \
    && useradd --create-home --uid 10001 pressureguard \
    && install --directory --owner pressureguard --mode 700 /data

USER pressureguard
WORKDIR /home/pressureguard
ENV PRESSUREGUARD_DATA_DIR=/data PYTHONUNBUFFERED=1
VOLUME /data
EXPOSE 8000
ENTRYPOINT ["pressureguard"]
CMD ["serve", "--host", "0.0.0.0"]
