using LsvStream.Ingest.Folding;
using LsvStream.Messaging;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Ingest;

internal static class IngestServices
{
    /// <summary>The role that folds quotes into market snapshots.</summary>
    public static IServiceCollection AddIngest(this IServiceCollection services) => services
        .AddTable(Topics.Markets)
        .AddTable(Topics.Currencies)
        .AddTable(Topics.Controls)
        .AddRejectsOf(Topics.Controls)
        .AddSingleton<IngestMetrics>()
        .AddRunning<IngestRole>();
}
