#!/usr/bin/env bash
# Packs the product, publishes Program.cs from the packages in three ways outside the checkout, and runs each.
set -euo pipefail
database=${1:?Pass the connection string of an empty database, which is left holding 2M rows.}
here=$(cd "$(dirname "$0")" && pwd)
app=$(mktemp -d)
trap 'rm -rf "$app"' EXIT

dotnet pack "$here/../.." --output "$app/feed" -p:PackageVersion=0.3.0-published -p:RunAnalyzers=false >&2
cp "$here/Program.cs" "$app"
cat >"$app/App.csproj" <<PROJECT
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net11.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <InvariantGlobalization>true</InvariantGlobalization>
    <RestoreAdditionalProjectSources>feed</RestoreAdditionalProjectSources>
    <RestorePackagesPath>$app/.packages</RestorePackagesPath>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="TemporalSql.Postgres" Version="0.3.0-published" />
  </ItemGroup>
</Project>
PROJECT

ways=(SelfContained PublishTrimmed PublishAot)
for way in "${ways[@]}"; do
    dotnet publish "$app" --use-current-runtime --self-contained "-p:$way=true" --output "$app/.$way" >&2
done

echo "| Build | Bare | Wrapped | Ratio |"
echo "|---|---|---|---|"
for way in "${ways[@]}"; do
    "$app/.$way/App" "$way" "$database"
done
