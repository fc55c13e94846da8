using LsvStream.Calibrator.Streaming;
using LsvStream.Engine.Background;
using LsvStream.Engine.Recalibration;
using LsvStream.Messaging;
using LsvStream.Messaging.Running;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace LsvStream.Calibrator;

internal static class CalibratorServices
{
    /// <summary>The role that turns market snapshots into models.</summary>
    public static IServiceCollection AddCalibrator(this IServiceCollection services)
    {
        services.TryAddSingleton<CorePriority>();
        return services
            .AddTable(Topics.Markets).AddTable(Topics.Models).AddTable(Topics.Status)
            .AddSingleton<ShortRateCache>().AddSingleton<BackgroundRenewals>().AddSingleton<OwnedPairs>()
            .AddSingleton<CalibratorMetrics>().AddSingleton<CalibrationLog>()
            .AddSingleton<CalibratorTopics>().AddSingleton<StatusReporter>().AddSingleton<PairWorker>()
            .AddRunning<CalibratorRole>();
    }
}
