using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace LsvStream.EndToEnd.Tests.Platform;

/// <summary>A web server on loopback that keeps each request and gives one answer to all.</summary>
internal sealed class StubServer : IAsyncDisposable
{
    private readonly WebApplication app;

    private StubServer(string answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        app = builder.Build();
        app.Run(async context =>
        {
            using var body = new StreamReader(context.Request.Body, Encoding.Latin1);
            Requests.Enqueue($"{context.Request.Headers.Authorization}\n{await body.ReadToEndAsync()}");
            context.Response.ContentType = "application/json";
            await context.Response.WriteAsync(answer);
        });
    }

    public string Url => app.Urls.First();

    /// <summary>The authorisation header and the body of each, a character a byte.</summary>
    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<StubServer> StartAsync(string answer = "")
    {
        var server = new StubServer(answer);
        await server.app.StartAsync();
        return server;
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();
}
