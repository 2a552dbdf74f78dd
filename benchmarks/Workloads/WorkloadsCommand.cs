using System.CommandLine;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Workloads;

/// <summary>The <c>workloads</c> command. It exits with 1 if results differ, and with 2 for invalid input.</summary>
internal static class WorkloadsCommand
{
    public static Command Create()
    {
        Option<DirectoryInfo> directory =
            new("--directory") { Description = "Has a subdirectory for each workload.", Required = true };
        Option<string[]> only =
            new("--only") { Description = "Names of the workloads to run.", AllowMultipleArgumentsPerToken = true };
        Option<bool> transaction = new("--transaction") { Description = "Runs each statement in a transaction." };
        Option<bool> entityFramework = new("--ef-core") { Description = "Sends the statement through a DbContext." };
        Option<bool> keep = new("--keep")
        {
            Description = $"Keeps the databases on the server in {PostgresServer.ConnectionVariable}, and reuses them.",
        };
        keep.Validators.Add(result =>
        {
            if (result.GetValueOrDefault<bool>() && PostgresServer.ExternalConnectionString is null)
            {
                result.AddError($"--keep needs a running server. Set {PostgresServer.ConnectionVariable}.");
            }
        });

        Command command = new("workloads", "Times statements as written, as an expert rewrites them, and wrapped.")
        {
            directory.AcceptExistingOnly(), only, transaction, entityFramework, keep,
        };
        command.SetAction((arguments, cancellation) => InputErrors.ReportAsync(async () =>
        {
            Workload[] workloads = Workload.ReadAll(arguments.GetRequiredValue(directory), arguments.GetValue(only)!);
            WorkloadOptions options =
                new(arguments.GetValue(transaction), arguments.GetValue(entityFramework), arguments.GetValue(keep));
            bool resultsAreEqual = await WorkloadSection.RunAsync(workloads, options, cancellation);
            Report.Print();
            return resultsAreEqual ? 0 : 1;
        }));
        return command;
    }
}
