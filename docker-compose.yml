# The home exchange and one away venue, joined by the FIX link. The console is at http://127.0.0.1:8080.
#
# The ports are published on this machine's loopback only, so --insecure waives the passwords and the HTTP
# token. The secured form has both:
#   docker compose -f docker-compose.yml -f config/docker/secure.yml up

services:
  home:
    build: .
    command: [serve, /config/home.toml, --host, 0.0.0.0, --insecure]
    ports: ["127.0.0.1:9878:9878", "127.0.0.1:8080:8080"]
    volumes: ["home:/data", "./config/docker:/config:ro"]
    depends_on: [east]

  east:
    build: .
    command: [serve, /config/east.toml, --host, 0.0.0.0, --insecure]
    ports: ["127.0.0.1:9879:9878", "127.0.0.1:8081:8080"]
    volumes: ["east:/data", "./config/docker:/config:ro"]

volumes:
  home:
  east:
