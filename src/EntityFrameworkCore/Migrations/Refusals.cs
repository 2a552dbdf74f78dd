using System.Data.Common;
using System.Text.RegularExpressions;
using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.EntityFrameworkCore.Migrations;

/// <summary>Gives the remedy when a migration is refused because of an index that the model does not know.</summary>
internal static partial class Refusals
{
    /// <summary>Runs a command that an index may refuse, and returns its count. Any other is left, with null.</summary>
    public static async ValueTask<int?> RunAsync(
        DbCommand command, IMigrationDialect dialect, bool async, CancellationToken cancellation)
    {
        // Afterwards the transaction could no longer be asked, and no other sees what it has done so far.
        string[] suspects = await SuspectsAsync(command, dialect, async, cancellation).ConfigureAwait(false);
        if (suspects.Length == 0)
        {
            return null;
        }

        try
        {
            return async
                ? await command.ExecuteNonQueryAsync(cancellation).ConfigureAwait(false)
                : command.ExecuteNonQuery();
        }
        catch (DbException error) when (dialect.IsRefusal(error))
        {
            throw new InvalidOperationException(
                $"The migration changes what TemporalSql's index \"{string.Join("\" and \"", suspects)}\" depends on. "
                + $"Begin the migration with migrationBuilder.DropTemporalIndex(\"{suspects[0]}\"), which calls "
                + "temporalsql.drop_index. To have the index back, declare it with HasTemporalIndex, and later "
                + $"migrations will see to this themselves. The server said: {error.Message}",
                error);
        }
    }

    /// <summary>The indexes whose table the command drops, or names together with one of their columns.</summary>
    private static async ValueTask<string[]> SuspectsAsync(
        DbCommand command, IMigrationDialect dialect, bool async, CancellationToken cancellation)
    {
        if (dialect.DependenciesSql is not { } sql
            || TableDdl().Match(command.CommandText) is not { Success: true } ddl)
        {
            return [];
        }

        HashSet<string> names = [.. Name().Matches(command.CommandText).Select(name => name.Groups["quoted"].Success
            ? name.Groups["quoted"].Value.Replace("\"\"", "\"", StringComparison.Ordinal)
            : name.Value.ToLowerInvariant())];
        using DbCommand list = command.Connection!.CreateCommand();
        (list.CommandText, list.Transaction) = (sql, command.Transaction);
        using DbDataReader reader =
            async ? await list.ExecuteReaderAsync(cancellation).ConfigureAwait(false) : list.ExecuteReader();
        SortedSet<string> suspects = new(StringComparer.Ordinal);
        while (await reader.ReadAsync(async, cancellation).ConfigureAwait(false))
        {
            (string index, string table, string column) =
                (reader.GetString(0), reader.GetString(1), reader.GetString(2));
            if (names.Contains(table) && (ddl.Groups["drop"].Success || names.Contains(column)))
            {
                suspects.Add(index);
            }
        }

        return [.. suspects];
    }

    [GeneratedRegex(@"^\s*(?:(?<drop>drop)|alter)\s+table\b", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex TableDdl();

    [GeneratedRegex("""  "(?<quoted>(?:[^"]|"")+)" | [\w$]+  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Name();
}
