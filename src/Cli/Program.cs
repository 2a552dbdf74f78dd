using System.Globalization;
using TemporalSql.Cli;

// The tool runs without ICU, which small images lack, but SqlClient refuses to. The runtime settles the matter at the
// first use of a culture, so this comes before all else.
if (App.IsForSqlServer(args))
{
    AppContext.SetSwitch("System.Globalization.Invariant", false);
    CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
}

return await App.RunAsync(args, new Terminal(Console.Out, Console.Error, Environment.GetEnvironmentVariable)
{
    OutputIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
});
