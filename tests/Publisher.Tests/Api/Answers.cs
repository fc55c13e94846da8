using System.Net;
using System.Text.Json;

namespace LsvStream.Publisher.Tests.Api;

/// <summary>Assertions on what a route answers.</summary>
internal static class Answers
{
    public static async Task<JsonElement> JsonAsync(
        this Task<HttpResponseMessage> request, HttpStatusCode status = HttpStatusCode.OK)
    {
        using var response = await request;
        var body = await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken);
        Assert.True(
            response.StatusCode == status, $"Expected {status}, but the answer was {response.StatusCode}: {body}");
        var mediaType = status == HttpStatusCode.OK ? "application/json" : "application/problem+json";
        Assert.Equal(mediaType, response.Content.Headers.ContentType?.MediaType);
        return JsonElement.Parse(body);
    }

    public static async Task IsProblemAsync(this Task<HttpResponseMessage> request, HttpStatusCode status, string cause)
    {
        var problem = await request.JsonAsync(status);
        Assert.Equal((int)status, problem.GetProperty("status").GetInt32());
        Assert.Contains(cause, problem.Text("detail"), StringComparison.Ordinal);
    }

    public static async Task HasStatusAsync(this Task<HttpResponseMessage> request, HttpStatusCode status)
    {
        using var response = await request;
        Assert.Equal(status, response.StatusCode);
    }

    public static string Text(this JsonElement json, string field) => json.GetProperty(field).ToString();
}
