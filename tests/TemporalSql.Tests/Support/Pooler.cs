using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Support;

public static class Pooler
{
    /// <summary>Without PgBouncer the test is skipped, except in CI, where it fails.</summary>
    public static Task<PgBouncer> StartAsync(string target)
    {
        Assert.SkipWhen(
            !PgBouncer.IsInstalled && Environment.GetEnvironmentVariable("CI") is null, "PgBouncer is missing.");
        return PgBouncer.StartAsync(target);
    }
}
