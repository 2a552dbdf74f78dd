using System.CommandLine;

namespace TemporalSql.Cli.Commands;

/// <summary>One verb of the tool. Its constructor declares its arguments, in the order that help shows them.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    public abstract Task<ExitCode> RunAsync(Invocation run);

    protected Argument<string> Required(string name, string description) =>
        Positional(name, description, ArgumentArity.ExactlyOne);

    protected Argument<string> Optional(string name, string description) =>
        Positional(name, description, ArgumentArity.ZeroOrOne);

    protected Argument<string> IndexName() => Required("index", "A temporal index, or a table that has one.");

    public Option<T> Option<T>(string name, string description, string? placeholder = null)
    {
        Option<T> option = new(name) { Description = description, HelpName = placeholder };
        Add(option);
        return option;
    }

    public Option<string> Choice(string name, string description, params string[] choices) =>
        Option<string>(name, description).AcceptOnlyFromAmong(choices);

    protected Option<int> Number(string name, string description, int least, int? usual = null)
    {
        Option<int> option = Option<int>(name, description, "n");
        option.DefaultValueFactory = usual is int value ? _ => value : null;
        option.CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out int number) || number < least)
            {
                given.AddError($"{name} is \"{given.Tokens[0].Value}\". Give a whole number, {least} or more.");
            }

            return number;
        };
        return option;
    }

    private Argument<string> Positional(string name, string description, ArgumentArity arity)
    {
        Argument<string> argument = new(name) { Description = description, Arity = arity };
        Add(argument);
        return argument;
    }
}
