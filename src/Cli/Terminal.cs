namespace TemporalSql.Cli;

/// <summary>The streams and environment variables of one run.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, Func<string, string?> Variable)
{
    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }
}
