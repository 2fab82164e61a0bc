# docker compose -f docker/compose.yaml up --build
services:
  nginx:
    image: nginx:stable
    restart: unless-stopped
    ports:
      - "80:80"
    # The same configuration, with vshake found by name: nginx then starts without it, and follows its restarts.
    # `resolve` needs nginx 1.27.3 or later.
    command:
      - sh
      - -ec
      - |
        upstream='zone vshake_servers 64k; resolver 127.0.0.11 valid=2s; server vshake:8080 resolve'
        sed "s/server 127.0.0.1:8080/$$upstream/" /etc/nginx/vshake.conf >/etc/nginx/conf.d/default.conf
        exec nginx -g 'daemon off;'
    volumes:
      - ./nginx.conf:/etc/nginx/vshake.conf:ro
      - cache:/var/cache/nginx-vshake

  vshake:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    cap_drop: [ALL]
    mem_limit: 2g
    volumes:
      - ./vshake.toml:/etc/vshake/vshake.toml:ro
      - data:/var/lib/vshake

volumes:
  cache:
  data:
