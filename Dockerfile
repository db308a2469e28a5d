FROM python:3.11-slim

COPY requirements/base.txt /tmp/requirements.txt
RUN pip install --no-cache-dir --no-deps -r /tmp/requirements.txt
COPY . /tmp/source
RUN pip install --no-cache-dir --no-deps /tmp/source \
    && useradd --create-home ratedesk \
    && install -d -o ratedesk /data

USER ratedesk
ENV RATEDESK_DATA=/data
EXPOSE 8000
CMD ["gunicorn", "ratedesk.wsgi", "--bind", "0.0.0.0:8000"]
