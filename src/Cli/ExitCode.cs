namespace TemporalSql.Cli;

internal enum ExitCode
{
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    NoConnection = 3,
    Refused = 4,
    Interrupted = 130,
}
