namespace TemporalSql.Cli.SelfTest;

/// <summary>One question of a window, as the index answers it and as the plain predicate does.</summary>
internal sealed record Question(string Name, string With, string Without)
{
    /// <summary>Every kind of function. Each query returns numbers, whose order does not count.</summary>
    public static Question[] ForAnswers(string index, string plain)
    {
        const string Overlaps = "(s < @to or s is null) and (e > @from or e is null)";
        return
        [
            new("overlapping", $"select id from {index}_overlapping(@from, @to)",
                $"select id from {plain} where {Overlaps}"),
            new("at", $"select id from {index}_at(@from)",
                $"select id from {plain} where (s <= @from or s is null) and (e > @from or e is null)"),
            new("count", $"select * from {index}_count(@from, @to)", $"select count(*) from {plain} where {Overlaps}"),
            new("during", $"select id from {index}_related('during', @from, @to)",
                $"select id from {plain} where s > @from and e < @to"),
            new("top", $"select id from {index}_top(@from, @to, 3, 5)",
                $"select id from {plain} where {Overlaps} and room = 3 "
                    + "order by price desc, id offset 0 rows fetch first 5 rows only"),
        ];
    }

    /// <summary>
    /// For rows with no NULL, so that the plain predicate has no OR to slow it. Both sides must read the table's rows.
    /// </summary>
    public static Question[] ForTiming(string index, string plain)
    {
        const string Sum = "select sum(price) from";
        return
        [
            new("instant", $"{Sum} {index}_at(@from)", $"{Sum} {plain} where s <= @from and e > @from"),
            new("window", $"{Sum} {index}_overlapping(@from, @to)", $"{Sum} {plain} where s < @to and e > @from"),
        ];
    }
}
