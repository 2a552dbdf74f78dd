using System.Text.Json;
using Dapper;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Ado;

/// <summary>The driver's switches are process-wide, so each case runs in a <see cref="SwitchedProcess"/>.</summary>
public sealed class DriverSwitchTests(Server server) : DatabaseTest(server)
{
    private const string Legacy = "Npgsql.EnableLegacyTimestampBehavior";
    private const string NoInfinities = "Npgsql.DisableDateTimeInfinityConversions";

    /// <summary>The last row ends at infinity. How the driver reads that, and the first, shows the switches.</summary>
    [Theory]
    [InlineData(Legacy, "DateTime 2024-02-29T19:00:00.0000000-05:00", "DateTime 9999")]
    [InlineData(NoInfinities, "DateTime 2024-03-01T00:00:00.0000000Z", "error InvalidCastException")]
    [InlineData($"{Legacy} {NoInfinities}", "DateTime 2024-02-29T19:00:00.0000000-05:00", "error InvalidCastException")]
    public async Task Memory_AnswersAsTheDriverDoes(string switches, string instant, string infinity)
    {
        foreach (string type in SwitchedProcess.Types)
        {
            await Sql.ExecuteAsync($"""
                create table of_{type} (id int primary key, s {type}, e {type});
                insert into of_{type} select i, t, t + i % 30 * interval '1 hour'
                from generate_series(1, 300) i, lateral (select timestamp '2024-03-01' + i * interval '1 hour') x (t);
                insert into of_{type} values (301, '-infinity', '2024-02-01'), (302, '2024-04-01', 'infinity'),
                    (303, '0001-01-01', '0001-01-02'), (304, '9999-12-30', '9999-12-31');
                select temporalsql.track_changes(temporalsql.create_index('of_{type}', 's', 'e'))
                """);
        }

        string printed = Tool.Run(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [typeof(SwitchedProcess).Assembly.Location, .. switches.Split(' ')],
            start =>
            {
                start.Environment[SwitchedProcess.Variable] = ConnectionString;
                start.Environment["TZ"] = "America/New_York";
            });

        SwitchedProcess.Report report = JsonSerializer.Deserialize<SwitchedProcess.Report>(printed)!;
        Assert.StartsWith(OperatingSystem.IsWindows() ? "DateTime" : instant, report.Instant);
        Assert.StartsWith(infinity, report.Infinity);
        Assert.True(report.Differences.Length == 0, string.Join("\n", report.Differences.Take(10)));
        Assert.InRange(report.FromMemory, 6, int.MaxValue);
    }
}
