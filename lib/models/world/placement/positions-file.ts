import type { ElementContext } from '../../../scenario/element';
import type { MapPlane, PositionOptions, PositionRow, TableSummary } from '../../../scenario/tables';
import type { Mote } from '../../core/mote';

/** The first file in degrees fixes the plane, so that the motes of several files keep their distances. */
class SiteMap {
  plane: MapPlane | undefined;
}

export interface PositionsFile {
  readonly rows: readonly PositionRow[];
  /** `motes` are those that were made from the rows. */
  summary(motes: readonly Mote[]): TableSummary;
}

export async function readPositionsFile(
  file: string,
  options: PositionOptions,
  context: ElementContext,
): Promise<PositionsFile> {
  const { rows: own, plane, summary } = await context.inputs.positions(file, options);
  const site = plane && (context.simulation.shared(SiteMap).plane ??= plane);
  const rows = site && site !== plane ? own.map((row) => moved(row, plane, site)) : own;
  const notes = [...summary.notes, ...(site ? [{ text: projectionNote(site) }] : [])];
  for (const { text, code } of notes) context.warn(text, code);
  const firstRows = {
    ...summary.firstRows,
    rows: summary.firstRows.rows.map((cells, at) =>
      cells.toSpliced(-3, 2, ...[rows[at]!.x, rows[at]!.y].map((metres) => Number(metres.toFixed(3)))),
    ),
  };
  return {
    rows,
    summary: (motes) => ({
      ...summary,
      motes: summary.motes.map(({ name }, index) => ({ name, address: motes[index]?.address ?? null })),
      firstRows,
      notes,
    }),
  };
}

function projectionNote({ latitude, longitude }: MapPlane): string {
  return `degrees were projected to metres east (x) and north (y) of latitude ${latitude}, longitude ${Number(longitude.toFixed(7))}`;
}

function moved(row: PositionRow, from: MapPlane, to: MapPlane): PositionRow {
  const east = from.longitude - to.longitude + row.x / from.perDegreeEast;
  const north = from.latitude - to.latitude + row.y / from.perDegreeNorth;
  return { ...row, x: (east - 360 * Math.round(east / 360)) * to.perDegreeEast, y: north * to.perDegreeNorth };
}
