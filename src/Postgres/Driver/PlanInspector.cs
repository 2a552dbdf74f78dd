using System.Data.Common;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using TemporalSql.Postgres.Parsing;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;

namespace TemporalSql.Postgres.Driver;

/// <summary>Asks the server which indexes its plan of a rewritten command reads.</summary>
internal static class PlanInspector
{
    // The B-tree of a partition has a name of its own.
    private const string RootNamesQuery = """
        select root.relname::text from pg_catalog.pg_class c
        join pg_catalog.pg_class root on root.oid = coalesce(pg_catalog.pg_partition_root(c.oid), c.oid)
        where c.relname = any ($1::pg_catalog.name[]) and c.relkind = 'i'
        """;

    /// <inheritdoc cref="IStatementDialect.FindUnreadIndexesAsync"/>
    public static async Task<IReadOnlyList<IndexIdentity>> FindUnreadIndexesAsync(
        RewrittenCall call, IndexIdentity[] indexes, CancellationToken cancellation)
    {
        RewrittenCommand command = call.Command;
        bool isGeneric = command.Mode == PlanMode.Prepared;
        RewrittenCommand explain = command with
        {
            Statements = [.. command.Statements.Select(each => each with
            {
                Text = $"explain (format json) {(isGeneric ? HideParameters(each.Text) : each.Text)}",
            })],
            Mode = isGeneric ? PlanMode.Custom : command.Mode,
            IsRepeatable = true,
        };
        List<string> names = [];
        using (DbDataReader? reader = await new RewrittenBatch(new(call.Original, explain))
            .TryExecuteAsync(async: true, cancellation).ConfigureAwait(false))
        {
            if (reader is null)
            {
                return [];
            }

            do
            {
                while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
                {
                    names.AddRange(
                        GetIndexNames(JsonNode.Parse(reader.GetString(0), documentOptions: new() { MaxDepth = 1024 })));
                }
            }
            while (await reader.NextResultAsync(cancellation).ConfigureAwait(false));
        }

        List<string> roots = await call.Original.Connection
            .ReadRowsAsync(RootNamesQuery, [names.ToArray()], row => row.GetString(0), cancellation)
            .ConfigureAwait(false);
        return [.. indexes.Where(index =>
            !roots.Exists(root => root == index.Name || root.StartsWith($"{index.Name}_", StringComparison.Ordinal)))];
    }

    private static IEnumerable<string> GetIndexNames(JsonNode? node) => node switch
    {
        JsonArray items => items.SelectMany(GetIndexNames),
        JsonObject fields => fields.SelectMany(field =>
            field.Key == "Index Name" ? [field.Value!.GetValue<string>()] : GetIndexNames(field.Value)),
        _ => [],
    };

    /// <summary>
    /// EXPLAIN plans with the parameters' values. In a subquery they are as unknown as in a generic plan.
    /// </summary>
    private static string HideParameters(string text)
    {
        (StringBuilder result, int position, Lexer lexer) = (new(), 0, new(text));
        try
        {
            for (Token token = lexer.Next(); token.Kind != TokenKind.End; token = lexer.Next())
            {
                if (token.Kind == TokenKind.Parameter)
                {
                    result.Append(text[position..token.Start])
                        .Append(CultureInfo.InvariantCulture, $"coalesce((select {text[token.Start..token.End]}))");
                    position = token.End;
                }
            }
        }
        catch (UnsureException)
        {
            return text;
        }

        return result.Append(text[position..]).ToString();
    }
}
