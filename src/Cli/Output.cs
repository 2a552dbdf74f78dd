using System.Diagnostics;
using System.Text.Encodings.Web;
using System.Text.Json;
using Spectre.Console;

namespace TemporalSql.Cli;

/// <summary>
/// Writes results to standard output, for people or as JSON, and progress and errors to standard error.
/// </summary>
internal sealed class Output(Terminal terminal, bool json)
{
    private static readonly JsonSerializerOptions JsonStyle =
        new(JsonSerializerDefaults.Web) { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    // In a log, quick work says nothing, and long work adds a line now and then.
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(1), LaterPause = TimeSpan.FromSeconds(5);

    public bool IsJson => json;

    public TextWriter Raw => terminal.Output;

    public ExitCode Result(object value, string sentence) => Result(value, () => Line(sentence));

    public ExitCode Result(object value, Action show, bool passed = true)
    {
        if (json)
        {
            Raw.WriteLine(JsonSerializer.Serialize(value, JsonStyle));
        }
        else
        {
            show();
        }

        return passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    public void Line(string text = "") => Raw.WriteLine(Printable(text));

    public void Note(string text) => terminal.Error.WriteLine(Printable(text));

    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        Table table = new Table().Border(terminal.OutputIsScreen ? TableBorder.Rounded : TableBorder.Markdown);
        foreach (string heading in headings)
        {
            table.AddColumn(new TableColumn(new Text(Printable(heading), new Style(decoration: Decoration.Bold))));
        }

        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        if (terminal.OutputIsScreen)
        {
            ConsoleOn(Raw, screen: true).Write(table);
            return;
        }

        // The Markdown border adds a line of spaces above and below.
        using StringWriter text = new();
        ConsoleOn(text, screen: false).Write(table);
        Raw.WriteLine(text.ToString().Trim());
    }

    /// <summary>
    /// Runs long work that reports what it is doing: a spinner on a screen, and otherwise a line every few seconds.
    /// </summary>
    public Task<T> WorkAsync<T>(string title, Func<Action<string>, Task<T>> work)
    {
        if (terminal.ErrorIsScreen)
        {
            static string Shown(string text) => Markup.Escape(Printable(text));
            return ConsoleOn(terminal.Error, screen: true).Status()
                .StartAsync(Shown(title), status => work(step => status.Status(Shown($"{title}: {step}"))));
        }

        Stopwatch quiet = Stopwatch.StartNew();
        TimeSpan pause = FirstPause;
        return work(step =>
        {
            if (quiet.Elapsed >= pause)
            {
                Note($"{title}: {step}");
                pause = LaterPause;
                quiet.Restart();
            }
        });
    }

    public Task WorkAsync(string title, Func<Action<string>, Task> work) => WorkAsync(title, async report =>
    {
        await work(report);
        return true;
    });

    public void Fail(ToolException failure)
    {
        if (json)
        {
            Result(
                new { Error = failure.Message, Hint = failure.Remedy, failure.SqlState, ExitCode = (int)failure.Code },
                "");
        }

        Note($"error: {failure.Message}");
        if (failure.Remedy is not null)
        {
            Note($"hint: {failure.Remedy}");
        }
    }

    /// <summary>Names and values come from the database, and must not steer the terminal.</summary>
    private static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? $"\\x{(int)c:x2}" : c.ToString()));

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool screen)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = screen ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = screen ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = screen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!screen)
        {
            // A file or a pipe has no edge to wrap at.
            console.Profile.Width = short.MaxValue;
        }

        return console;
    }
}
