using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>The scripts and the DDL that they generate, by ScriptDom's grammar and DacFx's binder.</summary>
public sealed class BindingTests
{
    private static readonly Design[] Designs =
        [.. Design.Cases.Select(row => row.Data).Select(row => new Design(row.Item1, row.Item2, row.Item3, row.Item4))];

    /// <summary>The catalog's tables and every routine, as definitions that a model takes.</summary>
    public static IEnumerable<string> Installed =>
        SqlServer.Scripts.Batches("install.sql").SelectMany(DefinitionsIn).Prepend("create schema temporalsql");

    [Fact]
    public void Scripts_ParseBatchByBatchAndAsOne()
    {
        (string, string)[] scripts =
            [("install.sql", SqlServer.Scripts.Install), ("uninstall.sql", SqlServer.Scripts.Uninstall)];
        foreach ((string name, string whole) in scripts)
        {
            List<ExecutableStringList> batches = TSql.Statements(whole)[^1].All<ExecutableStringList>();

            Assert.Equal(
                SqlServer.Scripts.Batches(name),
                batches.Select(batch => ((StringLiteral)batch.Strings.Single()).Value));
            Assert.All(SqlServer.Scripts.Batches(name), batch => Assert.NotEmpty(TSql.Statements(batch)));
        }
    }

    [Fact]
    public void Install_IncludesEveryFile_EachAfterWhatItUses()
    {
        IReadOnlyList<string> batches = SqlServer.Scripts.Batches("install.sql");
        HashSet<string> defined = [];
        foreach (TSqlStatement statement in batches.SelectMany(TSql.Statements))
        {
            SchemaObjectName?[] names =
            [
                .. statement.All<CreateTableStatement>().Select(table => table.SchemaObjectName),
                (statement as ViewStatementBody)?.SchemaObjectName,
                (statement as FunctionStatementBody)?.Name,
                (statement as ProcedureStatementBody)?.ProcedureReference.Name,
            ];
            defined.UnionWith(names.OfType<SchemaObjectName>().Select(name => name.BaseIdentifier.Value));
            Assert.All(
                statement.All<SchemaObjectName>().Where(name => name.SchemaIdentifier?.Value == "temporalsql"),
                name => Assert.Contains(name.BaseIdentifier.Value, defined));
        }

        // Two files are the scripts themselves, and one batch takes the lock.
        Assert.Equal(typeof(SqlServer.Scripts).Assembly.GetManifestResourceNames().Length - 2, batches.Count - 1);
    }

    /// <summary>The binder does not look at variables or at a procedure's arguments.</summary>
    [Fact]
    public void Procedures_DeclareTheirVariables_AndCallEachOtherRightly()
    {
        TSqlStatement[][] batches = [.. SqlServer.Scripts.Batches("install.sql")
            .Concat(SqlServer.Scripts.Batches("uninstall.sql"))
            .Select(TSql.Statements)];
        Dictionary<string, IList<ProcedureParameter>> procedures = batches.SelectMany(batch => batch)
            .OfType<ProcedureStatementBody>()
            .ToDictionary(
                procedure => procedure.ProcedureReference.Name.BaseIdentifier.Value, procedure => procedure.Parameters);
        foreach (TSqlStatement[] batch in batches)
        {
            List<T> All<T>() => [.. batch.SelectMany(statement => statement.All<T>())];
            string[] declared =
            [
                .. All<DeclareVariableElement>().Select(variable => variable.VariableName.Value),
                .. All<DeclareTableVariableBody>().Select(table => table.VariableName.Value),
            ];
            Assert.Distinct(declared);
            Assert.All(
                All<VariableReference>().Except(All<ExecuteParameter>().Select(argument => argument.Variable)),
                variable => Assert.Contains(variable.Name, declared));
            foreach (ExecutableProcedureReference call in All<ExecutableProcedureReference>())
            {
                string called = call.ProcedureReference.ProcedureReference.Name.BaseIdentifier.Value;
                if (procedures.TryGetValue(called, out IList<ProcedureParameter>? wanted))
                {
                    Assert.InRange(
                        call.Parameters.Count, wanted.Count(parameter => parameter.Value is null), wanted.Count);
                    Assert.Equal(
                        wanted.Take(call.Parameters.Count)
                            .Select(parameter => parameter.Modifier == ParameterModifier.Output),
                        call.Parameters.Select(argument => argument.IsOutput));
                }
            }
        }
    }

    [Fact]
    public void Install_Binds() => Model.Binds(Installed);

    [Fact]
    public void GeneratedDdl_Binds_ForEveryTypeLayoutAndShape() => Model.Binds(Designs.SelectMany((design, i) =>
        design.Definitions.Select(sql => sql.Replace("bookings", $"t{i}", StringComparison.Ordinal))));

    [Fact]
    public void Model_NoticesAnUnknownColumn() =>
        Assert.Contains(
            Model.Faults(["create table t (a int)", "create view v as select t.nothing from dbo.t t"]),
            fault => fault.Contains("nothing", StringComparison.Ordinal));

    /// <summary>The rules of "Create indexed views" that can be read off a syntax tree.</summary>
    [Fact]
    public void IndexedViews_UseOnlyWhatMayBeIndexed()
    {
        ViewStatementBody[] views = [.. Designs.SelectMany(design => design.Script)
            .Where(part => part.Kind == "view")
            .Select(part => (ViewStatementBody)TSql.Statements(part.Sql)[0])];

        Assert.NotEmpty(views);
        Assert.All(views, view =>
        {
            Assert.Equal(ViewOptionKind.SchemaBinding, Assert.Single(view.ViewOptions).OptionKind);
            Assert.Single(view.All<QueryExpression>());
            Assert.All(
                view.All<TableReference>(),
                table => Assert.True(table
                    is NamedTableReference { SchemaObject.Count: 2, TemporalClause: null }
                        or QualifiedJoin { QualifiedJoinType: QualifiedJoinType.Inner }));
            Assert.Empty(view.All<FunctionCall>()
                .Select(call => call.FunctionName.Value)
                .Except(["isnull", "datediff_big", "switchoffset", "count_big"]));
            Assert.Empty(view.All<CastCall>());
            Assert.All(
                view.All<ConvertCall>().Where(call => call.Parameter is StringLiteral),
                call => Assert.Equal("112", ((Literal)call.Style).Value));
            Assert.Equal(
                view.All<StringLiteral>().Count,
                view.All<ConvertCall>().Count(call => call.Parameter is StringLiteral));
            Assert.DoesNotContain(
                view.All<SqlDataTypeReference>(),
                type => type.SqlDataTypeOption is SqlDataTypeOption.Float or SqlDataTypeOption.Real);
        });
    }

    private static IEnumerable<string> DefinitionsIn(string batch) =>
        from statement in TSql.Statements(batch)
        from definition in statement is ViewStatementBody or ProcedureStatementBodyBase
            ? [statement]
            : statement.All<TSqlStatement>()
                .Where(nested => nested is CreateTableStatement or CreateIndexStatement or CreateUserStatement)
        select batch.Substring(definition.StartOffset, definition.FragmentLength);
}
