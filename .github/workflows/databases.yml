name: Databases

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

# Naming the shell makes a failure before a pipe fail its step.
defaults:
  run:
    shell: bash

# Each job names its server, so a test that cannot reach it fails and is not skipped.
# The passwords are for containers that last one job and listen on loopback only.
jobs:
  postgres:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        version: [15, 18, 19]
    env:
      TEMPORALSQL_POSTGRES: Host=127.0.0.1;Username=postgres;Password=one-job-only
      TEMPORALSQL_POSTGRES_VERSION: ${{ matrix.version }}
    steps:
      # The packages are checked against those of the last release, which are built from its commit.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # A service container takes no server settings, and the tests need prepared transactions.
      - name: Start PostgreSQL
        run: |
          docker run --detach --name postgres --shm-size 1g --publish 127.0.0.1:5432:5432 --env POSTGRES_PASSWORD=one-job-only \
            postgres:${{ matrix.version }} -c max_prepared_transactions=4
          sudo apt-get update -qq
          sudo apt-get install -y -qq postgresql-client pgbouncer
          timeout 60 sh -c 'until pg_isready --host 127.0.0.1; do sleep 1; done'
      - name: Test
        run: dotnet test tests/TemporalSql.Tests
      - name: Test the packages
        if: matrix.version == 18
        run: dotnet test tests/TemporalSql.Tests --no-build --filter '.Packaging.PackageTests|.Packaging.Compatibility|.Packaging.DotnetEf'
      - name: Self-test
        run: dotnet run --project src/Cli -- selftest -c "$TEMPORALSQL_POSTGRES" | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Benchmark
        if: matrix.version == 18
        run: dotnet run -c Release --project benchmarks -- --rows 500000 --sets short --only queries cache dropin >> "$GITHUB_STEP_SUMMARY"

  sqlserver:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        version: [2019, 2022]
    services:
      sqlserver:
        image: mcr.microsoft.com/mssql/server:${{ matrix.version }}-latest
        env:
          ACCEPT_EULA: Y
          MSSQL_SA_PASSWORD: One-job-0nly
        ports: ["127.0.0.1:1433:1433"]
        options: >-
          --health-cmd "/opt/mssql-tools18/bin/sqlcmd -C -U sa -P One-job-0nly -Q 'select 1'"
          --health-interval 5s --health-retries 30
    env:
      TEMPORALSQL_SQLSERVER: Server=127.0.0.1;User ID=sa;Password=One-job-0nly;TrustServerCertificate=true
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Install with sqlcmd, twice, and uninstall
        run: |
          docker cp sql/sqlserver ${{ job.services.sqlserver.id }}:/tmp/scripts
          sqlcmd() { docker exec --workdir /tmp/scripts ${{ job.services.sqlserver.id }} /opt/mssql-tools18/bin/sqlcmd -b -C -U sa -P One-job-0nly "$@"; }
          sqlcmd -Q 'create database scripts'
          for script in install install uninstall; do sqlcmd -d scripts -i "$script.sql"; done
      # Each of the next two tells something even if the steps before it failed.
      - name: Self-test
        if: ${{ !cancelled() }}
        run: |
          docker exec ${{ job.services.sqlserver.id }} /opt/mssql-tools18/bin/sqlcmd -b -C -U sa -P One-job-0nly -Q 'create database selftest'
          dotnet run --project src/Cli -- selftest --sql-server -c "$TEMPORALSQL_SQLSERVER;Database=selftest" \
            | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Test
        if: ${{ !cancelled() }}
        run: dotnet test tests/TemporalSql.SqlServer.Tests
      - name: Benchmark
        run: dotnet run -c Release --project benchmarks/SqlServer -- --sets short >> "$GITHUB_STEP_SUMMARY"
