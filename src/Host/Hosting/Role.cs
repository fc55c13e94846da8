namespace LsvStream.Host.Hosting;

internal enum Role
{
    Ingest,
    Calibrator,
    Publisher,
}
