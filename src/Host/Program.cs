using System.CommandLine;
using LsvStream.Host.Commands;

var root = new RootCommand("Real-time calibration of FX local-stochastic volatility with two short rates.");
Command[] commands = [.. ServiceCommands.All(), .. CalibrationCommands.All(), .. PricingCommands.All(), .. ValidationCommands.All(), .. ReportCommands.All(), .. AuditCommands.All()];
foreach (var command in commands)
    root.Add(command);
return await root.Parse(args).InvokeAsync();
