# docker compose -f docker/compose.yaml up --build
services:
  nginx:
    image: nginx:stable
    restart: unless-stopped
    ports:
      - "80:80"
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - cache:/var/cache/nginx-vshake

  vshake:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    restart: unless-stopped
    # In nginx's network, so that nginx reaches it on loopback and stays up without it.
    network_mode: service:nginx
    cap_drop: [ALL]
    mem_limit: 2g
    volumes:
      - ./vshake.toml:/etc/vshake/vshake.toml:ro
      - data:/var/lib/vshake

volumes:
  cache:
  data:
