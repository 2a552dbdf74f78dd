using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>The structure of the public procedures that the live tests of errors and locks depend on.</summary>
public sealed class ErrorHandlingTests
{
    private static readonly ProcedureStatementBody[] PublicProcedures = [.. SqlServer.Scripts.Batches("install.sql")
        .SelectMany(TSql.Statements)
        .OfType<ProcedureStatementBody>()
        .Where(procedure => procedure.ProcedureReference.Name.BaseIdentifier.Value is "_describe" or not ['_', ..])];

    [Fact]
    public void PublicProcedures_StopAtFirstError() => Assert.All(PublicProcedures, procedure =>
    {
        TryCatchStatement body = Assert.IsType<TryCatchStatement>(Assert.Single(procedure.StatementList.Statements));
        Assert.IsType<ThrowStatement>(Assert.Single(body.CatchStatements.Statements));
    });

    [Fact]
    public void PublicProcedures_ValidateBeforeSettingXactAbort() => Assert.All(PublicProcedures, procedure =>
        Assert.All(
            ((TryCatchStatement)procedure.StatementList.Statements[0]).TryStatements.Statements
                .SkipWhile(statement =>
                    statement is not PredicateSetStatement set || !set.Options.HasFlag(SetOptions.XactAbort))
                .SelectMany(statement => statement.All<ProcedureReference>()),
            call => Assert.Matches("^(_build|_drop_parts)$", call.Name.BaseIdentifier.Value)));
}
