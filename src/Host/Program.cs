using LsvStream.Host.Cli;

return await LsvProgram.RunAsync(args, Console.Out, Console.Error);
