FROM python:3.11-slim

RUN apt-get update && apt-get install -y --no-install-recommends tesseract-ocr \
    && rm -rf /var/lib/apt/lists/*
COPY requirements/base.txt /tmp/requirements.txt
RUN pip install --no-cache-dir --no-deps -r /tmp/requirements.txt
COPY . /tmp/source
RUN pip install --no-cache-dir --no-deps /tmp/source \
    && useradd --create-home ratedesk \
    && install -d -o ratedesk -m 700 /data

USER ratedesk
# Given PORT, gunicorn listens on all of the container's addresses.
ENV RATEDESK_DATA=/data PORT=8000
EXPOSE 8000
CMD ["gunicorn", "-c", "python:ratedesk.web.gunicorn"]
