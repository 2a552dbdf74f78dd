using System.Text;

namespace TemporalSql.SqlServer;

/// <summary>The embedded scripts, with sqlcmd's includes expanded.</summary>
internal static class Scripts
{
    public static string Install => AsOneBatch("install.sql");

    public static string Uninstall => AsOneBatch("uninstall.sql");

    /// <summary>The batches between a script's first and last, which only begin and commit its transaction.</summary>
    public static IReadOnlyList<string> Batches(string name) =>
        Expand(name).Split("\ngo\n", StringSplitOptions.RemoveEmptyEntries)[1..^1];

    // A routine must be alone in its batch, so each goes through EXEC. The whole then also fits inside a migration's
    // IF.
    private static string AsOneBatch(string name) => $"""
        set ansi_nulls, quoted_identifier on;
        begin try
        begin transaction;
        {string.Join('\n', Batches(name).Select(batch => $"exec ({Sql.Text(batch)});"))}
        commit;
        end try
        begin catch
        if @@trancount > 0 rollback;
        throw;
        end catch;
        """;

    private static string Expand(string name)
    {
        using StreamReader script = new(typeof(Scripts).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The script {name} is not embedded in this build."));
        StringBuilder text = new();
        while (script.ReadLine() is { } line)
        {
            text.Append(line.StartsWith(":r ", StringComparison.Ordinal) ? Expand(line[3..]) : line + "\n");
        }

        return text.ToString();
    }
}
