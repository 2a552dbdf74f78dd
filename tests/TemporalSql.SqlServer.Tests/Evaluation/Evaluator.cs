using Microsoft.Data.SqlClient;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Evaluation;

/// <summary>
/// Works out what T-SQL views and functions return, from their syntax trees. It checks their logic and arithmetic.
/// It is no server: it says nothing of plans, locks, permissions, or what the server agrees to index.
/// </summary>
public sealed class Evaluator
{
    private readonly Dictionary<string, TSqlStatement> _routines = [];

    public Evaluator() => Queries = new Queries(Resolve);

    public Queries Queries { get; }

    /// <summary>Tables, and views once they have been read. Schemas are ignored.</summary>
    public Dictionary<string, Relation> Tables { get; } = [];

    public Relation Select(string sql, params (string Name, object? Value)[] variables)
    {
        Scope scope = new(variables.ToDictionary(variable => variable.Name, variable => Values.From(variable.Value)));
        return Queries.Run(TSql.Statements(sql).OfType<SelectStatement>().Single(), scope);
    }

    public Relation Select(string sql, SqlCommand command) =>
        Select(sql, [.. command.Parameters.Cast<SqlParameter>().Select(AsVariable)]);

    public void Run(IEnumerable<TSqlStatement> statements, Scope scope)
    {
        foreach (TSqlStatement statement in statements)
        {
            Run(statement, scope);
        }
    }

    /// <summary>A parameter has the value of the type that it is sent as.</summary>
    private static (string Name, object? Value) AsVariable(SqlParameter parameter)
    {
        string type = parameter.SqlDbType.ToString().ToLowerInvariant();
        return ($"@{parameter.ParameterName.TrimStart('@')}", Values.Convert(Values.From(parameter.Value), type));
    }

    private static Relation Empty(TableDefinition table) =>
        new([.. table.ColumnDefinitions.Select(column => column.ColumnIdentifier.Value)], []);

    private void Run(TSqlStatement statement, Scope scope)
    {
        Expressions expressions = Queries.Expressions;
        switch (statement)
        {
            case ViewStatementBody view:
                _routines[view.SchemaObjectName.BaseIdentifier.Value] = view;
                break;
            case FunctionStatementBody function:
                _routines[function.Name.BaseIdentifier.Value] = function;
                break;
            case CreateTableStatement table:
                Tables[table.SchemaObjectName.BaseIdentifier.Value] = Empty(table.Definition);
                break;
            case CreateIndexStatement index:
                Index(index);
                break;
            case DeclareTableVariableStatement table:
                scope.Tables[table.Body.VariableName.Value] = Empty(table.Body.Definition);
                break;
            case DeclareVariableStatement declare:
                foreach (DeclareVariableElement variable in declare.Declarations)
                {
                    scope.Variables[variable.VariableName.Value] = expressions.Value(variable.Value, scope);
                }

                break;
            case SetVariableStatement { AssignmentKind: AssignmentKind.Equals } set:
                scope.Variables[set.Variable.Name] = expressions.Value(set.Expression, scope);
                break;
            case SelectStatement { QueryExpression: QuerySpecification select }:
                Queries.Rows(select, scope).ForEach(row => select.SelectElements.Cast<SelectSetVariable>().ToList()
                    .ForEach(set => scope.Variables[set.Variable.Name] = expressions.Value(set.Expression, row)));
                break;
            case InsertStatement { InsertSpecification: var insert }:
                Insert(insert, scope);
                break;
            case WhileStatement { Statement: BeginEndBlockStatement body } loop:
                while (expressions.Test(loop.Predicate, scope) == true)
                {
                    Run(body.StatementList.Statements, scope);
                }

                break;
            default:
                Assert.IsType<ReturnStatement>(statement);
                break;
        }
    }

    private void Insert(InsertSpecification insert, Scope scope)
    {
        Relation target = insert.Target is VariableTableReference variable
            ? scope.Tables[variable.Variable.Name]
            : Tables[((NamedTableReference)insert.Target).SchemaObject.BaseIdentifier.Value];
        string[] columns = [.. insert.Columns.Select(column => column.MultiPartIdentifier[0].Value)];
        IEnumerable<object?[]> rows = insert.InsertSource is SelectInsertSource select
            ? Queries.Run(select.Select, scope).Rows
            : ((ValuesInsertSource)insert.InsertSource).RowValues.Select(
                row => row.ColumnValues.Select(value => Queries.Expressions.Value(value, scope)).ToArray());
        target.Rows.AddRange(rows.Select(
            row => Array.ConvertAll(target.Columns, column => row.ElementAtOrDefault(Array.IndexOf(columns, column)))));
    }

    /// <summary>Fills the view as a write would, and fails where that write would.</summary>
    private void Index(CreateIndexStatement index)
    {
        string name = index.OnName.BaseIdentifier.Value;
        Queries.Expressions.Eager = true;
        Relation view = Tables[name] = Resolve(name, null) with { IsIndexedView = true };
        Queries.Expressions.Eager = false;

        int[] key = [.. index.Columns.Select(
            column => Array.IndexOf(view.Columns, column.Column.MultiPartIdentifier[0].Value))];
        Assert.DoesNotContain(-1, key);
        int distinct = view.Rows.DistinctBy(row => Values.Identity(key.Select(column => row[column]))).Count();
        Assert.True(!index.Unique || distinct == view.Rows.Count, $"{name} holds a duplicate key.");
    }

    private Relation Resolve(string name, object?[]? arguments)
    {
        if (arguments is null)
        {
            return Tables.GetValueOrDefault(name)
                ?? (Tables[name] = Queries.Run(((ViewStatementBody)_routines[name]).SelectStatement, new Scope([])));
        }

        FunctionStatementBody function = (FunctionStatementBody)_routines[name];
        Assert.Equal(function.Parameters.Count, arguments.Length);
        Scope scope = new(function.Parameters.Zip(arguments)
            .ToDictionary(
                pair => pair.First.VariableName.Value, pair => Expressions.Convert(pair.Second, pair.First.DataType)));
        if (function.ReturnType is SelectFunctionReturnType inline)
        {
            return Queries.Run(inline.SelectStatement, scope);
        }

        DeclareTableVariableBody result = ((TableValuedFunctionReturnType)function.ReturnType).DeclareTableVariableBody;
        scope.Tables[result.VariableName.Value] = Empty(result.Definition);
        Run(((BeginEndBlockStatement)function.StatementList.Statements.Single()).StatementList.Statements, scope);
        return scope.Tables[result.VariableName.Value];
    }
}
