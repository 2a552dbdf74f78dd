using System.Globalization;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Modeling;

/// <summary>
/// An index as an annotation's value, which EF Core can write as C# unaided: <c>argument=value</c> for each argument
/// that is not at its default. Users' snapshots and migrations hold these, so what was once written must stay readable.
/// </summary>
internal static class IndexText
{
    private static readonly IndexArguments Defaults = new();
    private static readonly HashSet<string> Unsaid = [.. All(Defaults)];

    public static string[] Write(IndexArguments index) => [.. All(index).Where(entry => !Unsaid.Contains(entry))];

    public static IndexArguments Read(object? text) =>
        (text as string[] ?? throw Unreadable(text)).Aggregate(Defaults, With);

    public static bool AreEqual(IndexArguments one, IndexArguments other) => All(one).SequenceEqual(All(other));

    private static IEnumerable<string> All(IndexArguments index) =>
    [
        $"name={index.Name}",
        $"schema={index.Schema}",
        $"table={index.Table}",
        $"start={index.Start}",
        $"end={index.End}",
        $"layout={index.Layout}",
        $"bounds={index.Bounds}",
        .. index.PartitionBy.Select(column => $"partition_by={column}"),
        $"value={index.Value}",
        $"type={index.Type}",
        $"weight={index.Weight}",
        $"count_summary={Word(index.CountSummary)}",
        $"functions={Word(index.Functions)}",
        $"online={Word(index.Online)}",
        $"track_changes={Word(index.TrackChanges)}",
        $"retention={index.Retention}",
    ];

    private static IndexArguments With(IndexArguments index, string entry) => entry.Split('=', 2) switch
    {
        ["name", var name] => index with { Name = name },
        ["schema", var schema] => index with { Schema = schema },
        ["table", var table] => index with { Table = table },
        ["start", var column] => index with { Start = column },
        ["end", var column] => index with { End = column },
        ["layout", var layout] => index with { Layout = layout },
        ["bounds", var bounds] => index with { Bounds = bounds },
        ["partition_by", var column] => index with { PartitionBy = [.. index.PartitionBy, column] },
        ["value", var column] => index with { Value = column },
        ["type", var column] => index with { Type = column },
        ["weight", var column] => index with { Weight = column },
        ["count_summary", var word] when bool.TryParse(word, out bool on) => index with { CountSummary = on },
        ["functions", var word] when bool.TryParse(word, out bool on) => index with { Functions = on },
        ["online", var word] when bool.TryParse(word, out bool on) => index with { Online = on },
        ["track_changes", var word] when bool.TryParse(word, out bool on) => index with { TrackChanges = on },
        ["retention", var text] when TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out TimeSpan span) =>
            index with { Retention = span },
        _ => throw Unreadable(entry),
    };

    private static string Word(bool value) => value ? "true" : "false";

    private static InvalidOperationException Unreadable(object? entry) => new(
        $"A TemporalSql annotation in a migration or snapshot holds \"{entry}\", which this release cannot read. "
        + "Undo the edit, or update TemporalSql.EntityFrameworkCore.");
}
