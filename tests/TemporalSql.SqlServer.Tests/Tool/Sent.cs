using System.Text.RegularExpressions;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>Holds the tool's T-SQL, and the answers made up for it, against the real routines.</summary>
public static partial class Sent
{
    private static readonly Dictionary<string, ProcedureStatementBody> Routines = SqlServer.Scripts
        .Batches("install.sql")
        .SelectMany(TSql.Statements)
        .OfType<ProcedureStatementBody>()
        .ToDictionary(routine => routine.ProcedureReference.Name.BaseIdentifier.Value);

    /// <summary>A result, with columns that one of the routine's queries really has.</summary>
    public static byte[] Back(string routine, string columns, params object?[][] rows)
    {
        static string? NameOf(SelectScalarExpression column) => column.ColumnName?.Value
            ?? (column.Expression as ColumnReferenceExpression)?.MultiPartIdentifier?.Identifiers[^1].Value;

        Assert.Contains(
            Routines[routine].All<QuerySpecification>(),
            query => query.SelectElements.OfType<SelectScalarExpression>().Select(NameOf).ToHashSet()
                .IsSupersetOf(columns.Split(' ')));
        return Reply.Rows(columns, rows);
    }

    /// <summary>It parses, its variables are bound, and it passes the arguments that the routines take.</summary>
    public static void IsValid(Request request)
    {
        TSqlStatement[] statements = TSql.Statements(request.Text);
        IEnumerable<T> All<T>() => statements.SelectMany(statement => statement.All<T>());
        static HashSet<string> Names(IEnumerable<ProcedureParameter> parameters) =>
            [.. parameters.Select(parameter => parameter.VariableName.Value)];

        Assert.All(
            All<VariableReference>().Except(All<ExecuteParameter>().Select(argument => argument.Variable)),
            variable => Assert.Contains(variable.Name, request.Values.Keys));
        foreach (ExecutableProcedureReference call in All<ExecutableProcedureReference>())
        {
            IList<ProcedureParameter> wanted =
                Routines[call.ProcedureReference.ProcedureReference.Name.BaseIdentifier.Value].Parameters;
            HashSet<string> given =
                [.. call.Parameters.Select((argument, i) => argument.Variable?.Name ?? wanted[i].VariableName.Value)];
            Assert.Subset(Names(wanted), given);
            Assert.Superset(Names(wanted.Where(parameter => parameter.Value is null)), given);
        }
    }

    /// <summary>
    /// Binds statements beside the routines and an index's functions, which stand in for those of the self-test.
    /// </summary>
    public static void Bind(IEnumerable<Request> requests)
    {
        static string Definition(Request request, int i) => request.Text.StartsWith("create ", StringComparison.Ordinal)
            ? request.Text
            : $"create procedure p{i} {request.Declarations} as {request.Text}";

        Model.Binds(requests
            .Where(request => request.Text != SqlServer.Scripts.Install)
            .Select(request => request with { Text = Scratch().Replace(request.Text, "scratch") })
            .DistinctBy(request => request.Text)
            .Select(Definition)
            .Select(sql => sql.Replace("scratch.stays_time", "dbo.bookings_time", StringComparison.Ordinal))
            .Concat(Scripts.BindingTests.Installed)
            .Concat(new Design("datetime2", "tide").Definitions));
    }

    [GeneratedRegex(@"temporalsql_selftest_\w+")]
    private static partial Regex Scratch();
}
