using System.Diagnostics;

namespace TemporalSql.Tests.Packaging;

/// <summary>Runs the Quickstart as a process, since Testcontainers reads DOCKER_HOST only once.</summary>
[Slow]
public sealed class QuickstartTests
{
    [Fact]
    public async Task Quickstart_WhenTheContainerCannotStart_ReportsOneLineAndUsesALocalServer()
    {
        (int exitCode, string output, string[] errorLines) = await RunQuickstartAsync(requireContainer: false);

        Assert.Matches(
            $@"^The postgres:\d+ container did not start \(.*{FailingDockerEngine.ErrorMessage}.*\)\. Using a local",
            errorLines[0]);
        Assert.All(errorLines.Skip(1), line => Assert.Matches("^(Downloading PostgreSQL|Using the server in) ", line));
        Assert.Contains("The answers are equal.", output);
        Assert.Equal(0, exitCode);
    }

    [Fact]
    public async Task Quickstart_WhenARequiredContainerCannotStart_Fails()
    {
        (int exitCode, _, string[] errorLines) = await RunQuickstartAsync(requireContainer: true);

        Assert.Matches(
            $"^Error: .*{FailingDockerEngine.ErrorMessage}.*TEMPORALSQL_REQUIRE_CONTAINER", Assert.Single(errorLines));
        Assert.Equal(1, exitCode);
    }

    private static async Task<(int ExitCode, string Output, string[] ErrorLines)> RunQuickstartAsync(
        bool requireContainer)
    {
        using FailingDockerEngine engine = new();
        string assembly = Path.Combine(
            Repository.Root, "samples", "Quickstart", "bin", Repository.Configuration, Repository.TargetFramework,
            "Quickstart.dll");
        ProcessStartInfo start =
            new("dotnet", [assembly]) { RedirectStandardOutput = true, RedirectStandardError = true };
        Sdk.RemoveVariables(start, "DOCKER_");
        start.Environment.Remove("TEMPORALSQL_POSTGRES");
        start.Environment["DOCKER_HOST"] = engine.Endpoint;
        start.Environment["TEMPORALSQL_REQUIRE_CONTAINER"] = requireContainer ? "1" : "";

        ProcessTextOutput result = await Process.RunAndCaptureTextAsync(start);
        return (
            result.ExitStatus.ExitCode,
            result.StandardOutput,
            result.StandardError.Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries));
    }
}
