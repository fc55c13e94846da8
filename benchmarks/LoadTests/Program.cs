using System.CommandLine;
using LsvStream.LoadTests;

Option<int> Number(string name, int value, string description) =>
    new(name) { DefaultValueFactory = _ => value, Description = description };
var market = new Argument<string>("FILE") { Description = "A market of one pair, as JSON Lines." };
var ticks = Number("--ticks", 1000, "Ticks timed, after as many to settle the JIT.");
var pairs = Number("--pairs", 20, "Pairs.");
var rate = Number("--rate", 50_000, "Quotes a second, each a message of its own.");
var seconds = Number("--seconds", 60, "How long to send for.");

var latency = new Command("latency", "Quote to model, timed by a separate client.") { market, ticks };
latency.SetAction(parse => Latency.RunAsync(parse.GetRequiredValue(market), parse.GetValue(ticks)));
var load = new Command("load", "Starvation, lag, loss and memory under a flood of quotes.") { pairs, rate, seconds };
load.SetAction(parse => Load.RunAsync(parse.GetValue(pairs), parse.GetValue(rate), parse.GetValue(seconds)));
var scale = new Command(
    "scale", "The time to recalibrate every pair, at some pairs and at ten times as many.") { pairs };
scale.SetAction(parse => Scale.RunAsync(parse.GetValue(pairs)));
var copies = Number("--pairs", 1, $"Copies of the market, up to {Paced.MaxPairs}.");
var pace = Number("--rate", 20, "Ticks of each pair a second.");
var paced = new Command("paced", "Quote to model, with ticks sent by the clock.") { market, copies, pace, seconds };
paced.SetAction(parse => new Paced().RunAsync(
    parse.GetRequiredValue(market), parse.GetValue(copies), parse.GetValue(pace), parse.GetValue(seconds)));
var marks = new Command("marks", "Quote to the last of 100 mixed marks.") { market, ticks };
marks.SetAction(parse => new MarkLatency().RunAsync(parse.GetRequiredValue(market), parse.GetValue(ticks)));
var failover = new Command("failover", "From killing the service to its replacement's first model.");
failover.SetAction(_ => Failover.RunAsync());

return await new RootCommand(
    "Measures `lsv run` on `lsv broker`, each a process of its own. Exits with 1 if a limit is missed.")
{
    latency, marks, paced, load, scale, failover,
}.Parse(args).InvokeAsync();
