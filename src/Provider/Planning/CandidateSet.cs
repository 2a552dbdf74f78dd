using System.Data.Common;
using TemporalSql.Core;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Provider.Planning;

/// <summary>The strategies that are open to one execution, given the sizes of its windows.</summary>
internal sealed class CandidateSet
{
    /// <param name="request">The execution.</param>
    /// <param name="dialect">Reads its parameters.</param>
    /// <param name="timeProvider">Supplies the current time for windows that call now().</param>
    /// <param name="servesWideWindows">Whether a window is served even if it holds much of its table.</param>
    public CandidateSet(
        PlanRequest request, IStatementDialect dialect, TimeProvider timeProvider, bool servesWideWindows)
    {
        HashCode windowClass = default;
        int[] windowMasks = new int[request.Statements.Length];
        CandidateOptions options = StrategyFactory.GetOptions(request, dialect);
        for (int command = 0; command < windowMasks.Length; command++)
        {
            BoundStatement statement = request.Statements[command];
            DbParameterCollection parameters = request.Call.ParametersOf(command);
            foreach ((int number, WindowSize size)
                in GetNarrowestWindows(statement, new(dialect, parameters), parameters, timeProvider))
            {
                Size ??= size;
                windowClass.Add(number << 8 | size.Width << 2 | (size.IsAtEdge ? 2 : 0) | (size.IsWide ? 1 : 0));
                if (servesWideWindows || !size.IsWide)
                {
                    windowMasks[command] |= 1 << number;
                    options |= size.IsAtEdge ? CandidateOptions.AtEdge : CandidateOptions.None;
                }
            }

            // An optional parameter that is NULL makes another statement of the same text.
            for (int i = 0; i < parameters.Count; i++)
            {
                windowClass.Add(parameters[i].Value is DBNull);
            }
        }

        WindowClass = windowClass.ToHashCode();
        Strategy[] rewritten = request.Statements is [var only]
            ? only.Strategies.GetOrAdd(
                (windowMasks[0], options),
                static (key, statement) => StrategyFactory.Create([statement], [key.WindowMask], key.Options),
                only)
            : StrategyFactory.Create(request.Statements, windowMasks, options);
        Strategies = [Strategy.AsWritten, .. rewritten];
        if (StrategyFactory.TryCreateForSideTables(request, dialect, options) is { } sideTables)
        {
            Strategies.Add(sideTables);
        }

        if (request.Cache is not null)
        {
            Strategies.Add(Strategy.Cache);
        }
    }

    /// <summary>
    /// The first is the statement as written, and the others follow in the order in which they are tried.
    /// </summary>
    public List<Strategy> Strategies { get; }

    /// <summary>The size of the first window; null if there is none.</summary>
    public WindowSize? Size { get; }

    /// <summary>Executions of one class take about as long as each other by each strategy.</summary>
    public int WindowClass { get; }

    /// <summary>For each relation, its constant and its correlated window that spare the most rows.</summary>
    private static (int Number, WindowSize Size)[] GetNarrowestWindows(
        BoundStatement statement, OperandEvaluator operands, DbParameterCollection parameters,
        TimeProvider timeProvider)
    {
        (int Number, WindowSize Size) Measure(TimeWindow window, int number) =>
            (number, WindowSize.Estimate(window, operands, parameters, timeProvider));
        static double GetSparedRows(in Cardinality rows) => rows.Table - rows.Answer;

        // Behind a UNION the windows are of different tables, and the largest table has the most to gain.
        return statement.Windows is [var only]
            ? [Measure(only, 0)]
            : [.. statement.Windows.Select(Measure)
                .GroupBy(each =>
                    (statement.Windows[each.Number].Source.Relation, statement.Windows[each.Number].IsCorrelated))
                .Select(windows => windows.MaxBy(each => GetSparedRows(each.Size.Rows)))];
    }
}
