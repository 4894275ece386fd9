# Needs DVPP_API_KEY and DVPP_DATABASE_PASSWORD, from the environment or from a .env file beside this one.
services:
  dvpp:
    build: .
    image: dvpp:1.0.0
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      Dvpp__Access__ApiKeys__operator__Key: "${DVPP_API_KEY:?set DVPP_API_KEY to a random text of 16 or more characters}"
      Dvpp__Access__ApiKeys__operator__Permissions: read,compute,manage
      ConnectionStrings__Plants: "Host=database;Database=dvpp;Username=dvpp;Password=${DVPP_DATABASE_PASSWORD:?set DVPP_DATABASE_PASSWORD};GSS Encryption Mode=Disable"
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    mem_limit: 2g
    # The time budget of the last computation, and the time to write its answer.
    stop_grace_period: 75s
    restart: unless-stopped
    # Decisions are served without the database, so the service does not wait for it to be healthy.
    depends_on:
      - database

  database:
    image: postgres:17
    environment:
      POSTGRES_DB: dvpp
      POSTGRES_USER: dvpp
      POSTGRES_PASSWORD: "${DVPP_DATABASE_PASSWORD:?set DVPP_DATABASE_PASSWORD}"
    volumes:
      - plants:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--username", "dvpp"]
      interval: 10s
    restart: unless-stopped

volumes:
  plants:
