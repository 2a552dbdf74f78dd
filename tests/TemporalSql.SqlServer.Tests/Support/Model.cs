using Microsoft.SqlServer.Dac.Model;

namespace TemporalSql.SqlServer.Tests.Support;

/// <summary>
/// Binds definitions in a DacFx model of SQL Server 2019, which resolves every table, column, function and argument.
/// </summary>
public static class Model
{
    public static void Binds(IEnumerable<string> definitions)
    {
        string[] faults = Faults(definitions);
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    /// <summary>
    /// Errors and warnings. The model lacks the server's own sys views, so references to those cannot be checked.
    /// </summary>
    public static string[] Faults(IEnumerable<string> definitions)
    {
        using TSqlModel model =
            new(SqlServerVersion.Sql150, new TSqlModelOptions { AnsiNullsOn = true, QuotedIdentifierOn = true });
        foreach (string definition in definitions.Distinct())
        {
            model.AddObjects(definition.Replace("create or alter ", "create ", StringComparison.Ordinal));
        }

        return [.. model.Validate()
            .Select(message => message.Message)
            .Where(message => !message.Contains("[sys].", StringComparison.Ordinal))];
    }
}
