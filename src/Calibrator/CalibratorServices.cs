using LsvStream.Calibrator.Recalibration;
using LsvStream.Calibrator.Streaming;
using LsvStream.Messaging;
using Microsoft.Extensions.DependencyInjection;

namespace LsvStream.Calibrator;

internal static class CalibratorServices
{
    /// <summary>The role that turns market snapshots into models.</summary>
    public static IServiceCollection AddCalibrator(this IServiceCollection services) => services
        .AddTable(Topics.Markets)
        .AddTable(Topics.Models)
        .AddTable(Topics.Status)
        .AddSingleton<ShortRateCache>()
        .AddSingleton<CalibratorMetrics>()
        .AddSingleton<OwnedPairs>()
        .AddSingleton<CalibrationLog>()
        .AddRunning<CalibratorRole>();
}
