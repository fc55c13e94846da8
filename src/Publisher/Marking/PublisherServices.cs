using LsvStream.Messaging;
using LsvStream.Messaging.Running;
using LsvStream.Publisher.Book;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LsvStream.Publisher.Marking;

internal static class PublisherServices
{
    /// <summary>The book and its marking, on top of the messaging services. It tells every <see cref="IPublicationObserver"/>.</summary>
    public static IServiceCollection AddPublisher(this IServiceCollection services)
    {
        services.TryAddSingleton<CorePriority>();
        return services
            .AddTable(Topics.Models).AddTable(Topics.Markets).AddTable(Topics.Marks)
            .AddTable(Topics.Trades).AddRejectsOf(Topics.Trades)
            .AddTable(Topics.Fixings).AddRejectsOf(Topics.Fixings)
            .AddSingleton<TradeBook>().AddSingleton<FixingBook>().AddSingleton<StrayMarks>()
            .AddSingleton<BookPricer>().AddSingleton<MarkingMetrics>().AddSingleton<PairMarker>()
            .AddRunning<PublisherService>();
    }
}
