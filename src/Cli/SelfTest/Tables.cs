namespace TemporalSql.Cli.SelfTest;

/// <summary>
/// Two tables with the same made-up rows, in a schema of their own: one for a temporal index, and one with B-trees on
/// (start, end) and (end, start). Row i starts at minute i.
/// </summary>
internal sealed class Tables(IStage stage, int rows)
{
    private const int WindowMinutes = 120;

    private static readonly DateTime Epoch = new(2020, 1, 1);

    public string Schema { get; } = $"temporalsql_selftest_{Random.Shared.Next():x8}";

    public string Indexed => $"{Schema}.stays";

    public string Plain => $"{Schema}.plain";

    public string Index => $"{Indexed}_time";

    /// <summary>Most rows last 0 to 89 minutes. A few last for days, never end, or are reversed.</summary>
    public IEnumerable<string> Create()
    {
        string epoch = Time($"{Epoch:s}");
        const string Minutes = "case when i % 499 = 0 then i % 9000 when i % 503 = 0 then -30 else i * 37 % 90 end";
        foreach (string table in new[] { Indexed, Plain })
        {
            yield return $"""
                create table {table} (
                    id bigint not null primary key, room int not null, price int not null,
                    s {stage.TimeType} null, e {stage.TimeType} null)
                """;
            yield return $"""
                insert into {table} (id, room, price, s, e)
                select i, i % 7, i * 53 % 1009, {stage.AddMinutes(epoch, "i")},
                       case when i % 9973 = 0 then {Time("9999-12-31T00:00:00")}
                            else {stage.AddMinutes(epoch, $"i + {Minutes}")} end
                from {stage.Numbers(rows)}
                """;
            yield return stage.UpdateStatistics(table);
        }

        yield return $"create index by_start on {Plain} (s, e)";
        yield return $"create index by_end on {Plain} (e, s)";
    }

    /// <summary>Writes of each kind, which also bring NULL bounds. An index must follow them.</summary>
    public IEnumerable<string> Change() => new[] { Indexed, Plain }.SelectMany(table => new[]
    {
        $"insert into {table} (id, room, price, s, e) select -id, room, price, s, e from {table} where id % 53 = 0",
        $"update {table} set e = {stage.AddMinutes("s", "600")}, price = price + 500 where id % 59 = 0",
        $"update {table} set e = null where id % 4001 = 0",
        $"update {table} set s = null where id % 4003 = 0",
        $"delete from {table} where id % 61 = 0",
    });

    /// <summary>The same in every run. They begin and end on whole minutes, as rows do, so that edges meet.</summary>
    public (string, object?)[][] Windows(int count)
    {
        Random random = new(count);
        return [.. Enumerable.Range(0, count)
            .Select(_ => Epoch.AddMinutes(random.Next(rows)))
            .Select(from => new (string, object?)[] { ("@from", from), ("@to", from.AddMinutes(WindowMinutes)) })];
    }

    private string Time(string text) => $"cast('{text}' as {stage.TimeType})";
}
