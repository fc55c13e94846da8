name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  DOTNET_NOLOGO: "1"
  DOTNET_CLI_TELEMETRY_OPTOUT: "1"

jobs:
  # In Debian, whose packages .ci/install names. There is no Docker inside, so the tests use the embedded broker.
  checks:
    runs-on: ubuntu-24.04
    container:
      image: debian:bookworm
      options: --init --shm-size 1g
    timeout-minutes: 30
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git libicu72
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: azure/setup-helm@v4
      - run: bash .ci/run

  # The same end-to-end suite on Apache Kafka 4, which makes no topic unasked. The Compose file has that broker.
  kafka:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: sudo apt-get update && sudo apt-get install -y kcat
      - run: docker compose up --detach kafka
      - run: dotnet run -c Release --project src/Host -- topics --bootstrap 127.0.0.1:9092 --wait 120s
      - run: dotnet run -c Release --project src/Host --no-build -- topics --bootstrap 127.0.0.1:9092 --check
      - run: dotnet test tests/EndToEnd.Tests -c Release --logger "console;verbosity=detailed"
        env:
          LSV_TEST_BOOTSTRAP: 127.0.0.1:9092
      - if: failure()
        run: docker compose logs kafka

  image:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get install -y kcat
      - run: docker build --tag lsvstream:local .
      - run: docker run --rm --read-only lsvstream:local demo --duration 10s
      - run: docker compose up --detach --wait --wait-timeout 240 ingest calibrator publisher
      - run: docker compose up --detach feed
      - name: Wait for a mark with a value
        run: timeout 120 kcat -C -u -q -b 127.0.0.1:9092 -t lsv.marks | grep --max-count 1 '"value":'
      - if: failure()
        run: docker compose logs
