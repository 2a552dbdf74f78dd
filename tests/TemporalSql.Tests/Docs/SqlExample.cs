using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Docs;

/// <summary>Runs a block one statement at a time, as psql would, with values for its placeholders.</summary>
public static partial class SqlExample
{
    private static readonly Dictionary<string, string> Values = new()
    {
        ["from"] = "timestamptz '2026-03-10 09:00+00'",
        ["to"] = "timestamptz '2026-03-10 17:00+00'",
        ["t"] = "timestamptz '2026-03-10 12:00+00'",
        ["type"] = "'suite'",
        ["k"] = "3",
        ["room"] = "3",
        ["min"] = "'100'",
        ["max"] = "'900'",
    };

    /// <summary>Returns the tables that psql would print, without their row counts.</summary>
    public static async Task<string> RunAsync(string code, NpgsqlConnection sql)
    {
        code = FillPlaceholders(code);
        StringBuilder printed = new();
        int done = 0;
        foreach (Match end in Token().Matches(code).Where(token => token.Value is ";" or @"\gexec"))
        {
            string statement = code[done..end.Index];
            foreach (string? command in end.Value == ";" ? [statement] : await sql.QueryAsync<string?>(statement))
            {
                printed.Append(command is null ? "" : await ResultAsync(command, sql));
            }

            done = end.Index + end.Length;
        }

        // A last statement may lack its semicolon.
        return printed.Append(await ResultAsync(code[done..] + "\n;", sql)).ToString();
    }

    /// <summary>
    /// Runs a block of one query. Also asserts that the rule in its note rewrites it, and that the rows are the same.
    /// </summary>
    public static async Task<string> RunRewrittenAsync(CodeBlock block, string connectionString, NpgsqlConnection sql)
    {
        string query = FillPlaceholders(block.Code);
        await using TemporalDataSource db = NpgsqlDataSource.Create(connectionString)
            .WithTemporalSql(options => options.AlwaysRewrite = true);
        await using DbConnection connection = await db.OpenConnectionAsync();
        StatementPlan plan = await ((TemporalConnection)connection).ExplainAsync(query);
        Assert.True(plan.Rule == block.Notes["rule"], $"{block.Place} expects {block.Notes["rule"]}, but got: {plan}");

        string printed = await ResultAsync(query, sql);
        Assert.Equal(printed, await ResultAsync(plan.RewrittenSql!, sql));
        return printed;
    }

    private static string FillPlaceholders(string code) =>
        Placeholder().Replace(code, name => Values.GetValueOrDefault(name.Groups[1].Value, name.Value));

    private static async Task<string> ResultAsync(string statement, NpgsqlConnection sql)
    {
        // With no types known, every value comes as the server spells it.
        await using NpgsqlCommand command = new(statement, sql) { AllResultTypesAreUnknown = true };
        await using NpgsqlDataReader reader = await command.ExecuteReaderAsync();
        int[] columns = [.. Enumerable.Range(0, reader.FieldCount)];
        List<string[]> rows = [Array.ConvertAll(columns, reader.GetName)];
        while (await reader.ReadAsync())
        {
            rows.Add(Array.ConvertAll(columns, i => reader.IsDBNull(i) ? "" : reader.GetString(i)));
        }

        return columns.Length == 0 ? "" : Table(rows);
    }

    private static string Table(List<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length))];
        List<string> lines = rows.ConvertAll(row =>
            " " + string.Join(" | ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd());
        lines.Insert(1, string.Join('+', widths.Select(width => new string('-', width + 2))));
        return string.Join('\n', lines) + "\n\n";
    }

    [GeneratedRegex(@"(?<![:\w'])[:@](\w+)")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"--[^\n]*|'[^']*'|""[^""]*""|(\$\w*\$).*?\1|;|\\gexec", RegexOptions.Singleline)]
    private static partial Regex Token();
}
