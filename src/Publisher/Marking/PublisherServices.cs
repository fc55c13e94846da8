using LsvStream.Messaging;
using LsvStream.Messaging.Running;
using LsvStream.Publisher.Book;
using LsvStream.Publisher.Closes;
using LsvStream.Publisher.Risk;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LsvStream.Publisher.Marking;

internal static class PublisherServices
{
    /// <summary>The book and its marking, on top of the messaging services.</summary>
    public static IServiceCollection AddPublisher(this IServiceCollection services)
    {
        services.TryAddSingleton<CorePriority>();
        return services
            .AddTable(Topics.Models).AddTable(Topics.Markets).AddTable(Topics.Status).AddTable(Topics.Controls)
            .AddTable(Topics.Marks).AddTable(Topics.Books).AddTable(Topics.Closes).AddTable(Topics.Risk)
            .AddTable(Topics.Trades).AddRejectsOf(Topics.Trades)
            .AddTable(Topics.Fixings).AddRejectsOf(Topics.Fixings)
            .AddSingleton<TradeBook>().AddSingleton<BookKeeper>().AddSingleton<FixingBook>()
            .AddSingleton<PublisherGroup>().AddSingleton<MarkingQueue>().AddSingleton<StrayMarks>()
            .AddSingleton<PairConditions>().AddSingleton<BookPricer>().AddSingleton<PairMarker>()
            .AddSingleton<MarkPublisher>().AddSingleton<PassBoard>()
            .AddSingleton<MarkingMetrics>().AddSingleton<PairGuard>()
            .AddSingleton<ClosingModels>().AddSingleton<ClosingConditions>().AddSingleton<DayCloser>()
            .AddSingleton<CloseWriter>().AddSingleton<CloseArchive>()
            .AddSingleton<MarksFirst>().AddSingleton<PassRisk>().AddSingleton<RiskWriter>()
            .AddSingleton<RiskMetrics>().AddRunning<RiskService>()
            .AddRunning<PublisherService>().AddRunning<TotalsService>().AddRunning<HeartbeatService>();
    }
}
