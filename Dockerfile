FROM ubuntu:24.04 AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0 \
    && rm -rf /var/lib/apt/lists/*
ENV DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/Host -c Release -o /app --no-self-contained -p:RunAnalyzers=false \
    --runtime "linux-$(dpkg --print-architecture | sed s/amd64/x64/)"

FROM ubuntu:24.04
RUN apt-get update \
    && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin lsv
COPY --from=build /app /app
# The diagnostic socket would need a writable /tmp.
ENV PATH="/app:$PATH" DOTNET_EnableDiagnostics=0
# A number, so that Kubernetes can check runAsNonRoot.
USER 10001:10001
EXPOSE 8080
ENTRYPOINT ["lsv"]
CMD ["run", "--urls", "http://+:8080", "--log-format", "json"]
