namespace kaustik {}
