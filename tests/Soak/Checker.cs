using Npgsql;

namespace TemporalSql.Soak;

/// <summary>
/// Checks Strict answers while the writers run. It reads their progress before and after its queries; each writer's
/// share of an answer must then be its history's at one of the steps between. One caller at a time.
/// </summary>
public sealed class Checker(Workload workload, TemporalDataSource db, int stream)
{
    private readonly History[] _histories =
        [.. Enumerable.Range(0, Workload.Writers).Select(writer => new History(workload, writer))];
    private readonly Random _random = new(workload.Seed ^ ((stream + 1) << 20));
    private readonly Questions _questions = new(db);

    /// <summary>The statements that the writers were last known to have run.</summary>
    public long Written => _histories.Sum(history => history.Statements);

    /// <summary>The answers found right.</summary>
    public long Checked { get; private set; }

    /// <summary>Those of them that a cache could have given.</summary>
    public long Cacheable { get; private set; }

    /// <summary>Learns from the server what was committed, which settles any commit that was in doubt.</summary>
    /// <param name="progress">The driver's own connection, to the server that the cache follows.</param>
    public async Task CatchUpAsync(NpgsqlConnection progress)
    {
        foreach ((int writer, long step) in (await Workload.ProgressAsync(progress)).Index())
        {
            // A failover may have lost the last commits.
            History history = step < _histories[writer].Step ? new(workload, writer) : _histories[writer];
            _histories[writer] = history.AdvanceTo(step);
        }
    }

    /// <summary>Asks so many questions. After a failover, <see cref="CatchUpAsync"/> must come first.</summary>
    public async Task CheckAsync(NpgsqlConnection progress, int questions = 1)
    {
        List<Answer> answers = [];
        int cacheable = 0;
        for (int i = 0; i < questions; i++)
        {
            // Half the windows lie on the last committed change, where a late cache shows first.
            int writer = _random.Next(Workload.Writers);
            Booking? aim = _random.Next(4) switch
            {
                0 => _histories[writer].Latest?.Before,
                1 => _histories[writer].Latest?.After,
                _ => null,
            };
            long anywhere = _random.Next(History.Span);
            long from = aim?.Start ?? anywhere;
            Window window = new(from, from + (1 << _random.Next(13)), writer);
            if (workload.HasStatements && _random.Next(Workload.QuestionsPerStatement) == 0)
            {
                answers.AddRange(await _questions.OfTheDatabaseAsync(window, _random));
            }
            else
            {
                answers.Add(await _questions.OfTheCacheAsync(window, _random));
                cacheable++;
            }
        }

        long[] steps = await Workload.ProgressAsync(progress);
        List<Booking[]>[][] states = [.. _histories.Zip(steps, (history, step) => States(history, step, answers))];
        foreach ((int i, Answer answer) in answers.Index())
        {
            if (!answer.IsRightFor(Array.ConvertAll(states, own => own[i])))
            {
                throw new BrokenPromiseException(
                    $"Wrong answer for [{answer.From}, {answer.To}) to {answer.Asked} by steps "
                        + $"{string.Join(", ", steps)} of seed {workload.Seed}: {string.Join(", ", answer.Values)}");
            }
        }

        (Checked, Cacheable) = (Checked + answers.Count, Cacheable + cacheable);
    }

    /// <summary>For each answer, each set of rows that its window held on the way to a step.</summary>
    private static List<Booking[]>[] States(History history, long step, List<Answer> answers)
    {
        Booking[] Rows(Answer answer) => [.. history.Overlapping(answer.From, answer.To)];
        List<Booking[]>[] states = [.. answers.Select(answer => new List<Booking[]> { Rows(answer) })];
        while (history.Step < step)
        {
            Booking[] touched =
                [.. history.Next().Kept.SelectMany(change => new[] { change.Before, change.After }).OfType<Booking>()];
            foreach ((Answer answer, List<Booking[]> own) in answers.Zip(states))
            {
                if (Array.Exists(touched, row => row.Overlaps(answer.From, answer.To)))
                {
                    own.Add(Rows(answer));
                }
            }
        }

        return states;
    }
}
