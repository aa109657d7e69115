import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { Plane } from '../src/plane.js';
import { metres } from '../src/words.js';
import { answerShows, cellShows, download, drawnLine, launch, openPage, pixelOf } from './browser.js';
import { MARKUP_ID, ORIGIN, startServer, TOKENS } from './server.js';

const REQUEST = { from: { x: 5, y: 5, z: 95 }, to: { x: 625, y: 625, z: 125 }, target_db: 3, version: 0 };
const ROUTE = 'from=5,5,95&to=625,625,125&target=3';

/** A base map of one colour. */
const TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"><rect width="256" height="256" fill="#cde"/></svg>';
const tiles = createServer((_, response) => response.setHeader('Content-Type', 'image/svg+xml').end(TILE)).listen(0, '127.0.0.1');
await once(tiles, 'listening');
const tilesUrl = `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (tiles.address()).port}/`;

const [server, browser] = await Promise.all(
  [startServer('--base-map', `${tilesUrl}{z}/{x}/{y}.svg`, '--base-map-credit', '<b>Tiles</b>'), launch()],
);
after(() => Promise.all([browser.close(), server.stop(), tiles.close()]));

/** @type {(t: import('node:test').TestContext, link: string, options?: Parameters<typeof openPage>[3]) => ReturnType<typeof openPage>} */
const open = (t, link, options) => openPage(t, browser, `${server.url}#show=masts,buildings&${link}`, { token: TOKENS.admin, ...options });

const lengthOf = async (/** @type {object} */ changes) => metres((await server.call('routes', { ...REQUEST, ...changes })).flight.length_m);

test('two clicks plan a route, a drag and a via point change it, and its link shares it', async (t) => {
  const page = await open(t, 'version=0');
  const [from, to, via] = [{ x: 105, y: 45, z: 95 }, { x: 555, y: 585, z: 95 }, { x: 455, y: 105, z: 95 }];

  // A flight runs between the exact points, which a click hits only to a pixel.
  async function lengthNear(/** @type {Record<string, { x: number, y: number }>} */ aims) {
    const points = await Promise.all(Object.values(aims).map(async (aim, i) => {
      const [x, y, z] = (await page.locator('#points input').nth(i).inputValue()).split(',').map(Number);
      assert.ok(Math.hypot(x - aim.x, y - aim.y) < 3);
      return { x, y, z };
    }));
    return lengthOf({ from: points[0], via: points.slice(1, -1), to: points.at(-1), target_db: 0 });
  }

  await page.mouse.click(...(await pixelOf(page, from.x, from.y)));
  const frame = await page.locator('#map').boundingBox();
  await page.mouse.click(...(await pixelOf(page, 555, 305)));
  await answerShows(page, await lengthNear({ from, to: { ...to, y: 305 } }));
  assert.deepEqual(await page.locator('#map').boundingBox(), frame, 'A route must not shift the map under the pointer.');

  await page.mouse.down();
  await page.mouse.move(...(await pixelOf(page, to.x, to.y)), { steps: 4 });
  await page.mouse.up();
  await answerShows(page, await lengthNear({ from, to }));

  await page.mouse.click(...(await pixelOf(page, via.x, via.y)));
  await page.getByRole('button', { name: 'Via here' }).click();
  const length = await lengthNear({ from, via, to });
  await answerShows(page, length);

  await page.waitForURL(/via=/);
  await answerShows(await openPage(t, browser, page.url(), { token: TOKENS.read }), length);
});

test('a changed load moves the route and the layer, and an older version brings them back', async (t) => {
  const page = await open(t, `${ROUTE}&layer=covered&altitude=95`);
  const headers = { Authorization: `Bearer ${TOKENS.read}` };
  const { colours } = await (await fetch(`${server.url}v1/page`, { headers })).json();
  const before = await lengthOf({});
  await answerShows(page, before);
  const line = await page.locator('#map .route-casing').getAttribute('d');

  await page.mouse.click(...(await pixelOf(page, 483, 503)));
  await page.getByRole('slider', { name: `Load of ${MARKUP_ID}` }).fill('0.6');
  await page.getByRole('button', { name: 'Change for everyone' }).click();
  await answerShows(page, 'on version 1 ');
  assert.equal((await server.call('loads')).loads[MARKUP_ID], 0.6);
  await answerShows(page, await lengthOf({ version: 1 }));
  assert.notEqual(await page.locator('#map .route-casing').getAttribute('d'), line);
  assert.equal(await page.locator('img[src=x]').count(), 0);

  const cells = Array.from({ length: 63 * 63 }, (_, i) => [i % 63, Math.floor(i / 63), 0]);
  const [then, now] = await Promise.all([0, 1].map(async (version) => (await server.call('cells', { cells, version })).cells));
  const lost = cells[cells.findIndex((_, i) => then[i].sinr_db >= 3 && now[i].sinr_db < 3)];
  await cellShows(page, lost, colours.hole);

  await page.getByRole('button', { name: 'Older version' }).click();
  await answerShows(page, before);
  await cellShows(page, lost, colours.covered);

  await page.getByRole('button', { name: 'Go live' }).click();
  await server.call('loads', { loads: { s1: 1, s2: 1, [MARKUP_ID]: 1, s6: 1 } });
  await answerShows(page, /No route.*on version 2 /);
});

test('"no route" shows its bottleneck and the best target, and every kind of route can be had', async (t) => {
  const page = await open(t, 'from=5,5,95&to=625,625,125&target=6&version=0');
  await answerShows(page, 'No route');
  await page.locator('#map').getByText('Bottleneck').waitFor();
  await page.getByRole('button', { name: 'Find best' }).click();
  await answerShows(page, await lengthOf({ target_db: 'best' }));
  assert.equal(await page.getByLabel('Target SINR').inputValue(), '5.278');

  await page.getByLabel('Kind').selectOption('tolerant');
  const tolerant = (await server.call('routes', { ...REQUEST, target_db: 5.278, max_outage_m: 50 })).flight;
  await answerShows(page, metres(tolerant.length_m));
  assert.ok(tolerant.outages.length > 0 && tolerant.handovers > 0);
  assert.deepEqual(
    [await page.locator('#profile .outage').count(), await page.locator('#profile .handover').count()],
    [tolerant.outages.length, tolerant.handovers],
  );

  await page.getByLabel('Target slider').fill('2');
  await page.getByLabel('Kind').selectOption('quantized');
  await answerShows(page, await lengthOf({ target_db: 2, mode: 'quantized', kappa: [3, 1] }));
  await page.getByLabel('Kind').selectOption('fast');
  await answerShows(page, await lengthOf({ target_db: 2, mode: 'fast' }));
});

test('three routes stand side by side, and choosing one sets its costs and downloads it', async (t) => {
  const page = await open(t, `${ROUTE}&version=0&layer=harm`);
  const costs = { prefer_db: 13, per_db: 1 };
  const [shortest, strongest] = [await lengthOf({}), await lengthOf({ costs })];
  assert.notEqual(shortest, strongest);
  await page.getByRole('button', { name: `Shortest ${shortest}`, pressed: true }).waitFor();
  await page.locator('.coverage .leaflet-tile-loaded:not(.failed)').waitFor();

  await page.getByRole('button', { name: `Strongest signal ${strongest}` }).click();

  await answerShows(page, strongest);
  assert.equal(await page.getByLabel('Prefer SINR').inputValue(), '13');
  assert.deepEqual(JSON.parse((await download(page, 'QGroundControl')).text), await server.call('exports/plan', { ...REQUEST, costs }));
});

test('the profile’s cursor stays when the other routes arrive after the one shown', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`);
  const strongest = page.getByRole('button', { name: `Strongest signal ${await lengthOf({ costs: { prefer_db: 13, per_db: 1 } })}` });
  const reading = page.locator('#profile-reading', { hasText: 'After 0 m' });
  await strongest.waitFor();
  const gate = new EventTarget();
  const opened = once(gate, 'open');
  await page.route((url) => url.pathname.endsWith('/routes'), async (route) => {
    if (route.request().postData()?.includes('"costs"')) await opened;
    await route.continue();
  });
  await page.reload();
  await answerShows(page, 'Length');

  await page.locator('#profile').press('Home');
  await reading.waitFor();
  gate.dispatchEvent(new Event('open'));

  await strongest.waitFor();
  await page.unrouteAll({ behavior: 'ignoreErrors' });
  assert.equal(await reading.count(), 1);
});

test('it opens on the layer that the route mostly flies in, and a click on the profile shows another', async (t) => {
  const page = await open(t, 'from=5,5,115&to=625,625,125&target=5&version=0');
  await answerShows(page, 'Length');
  await page.getByText('Flight at 95 m').waitFor();
  await page.locator('#profile').click({ position: { x: 20, y: 60 } });
  await page.getByText('Flight at 115 m').waitFor();
});

test('the mission downloads in every format, on the version shown, with options that are remembered', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`);
  const options = page.locator('#mission');
  await answerShows(page, 'Length');
  await options.getByLabel('Land', { exact: true }).check();
  await options.getByLabel('Pad height').fill('12,5');
  await options.getByLabel('Landing height').fill('85');
  await options.getByLabel('Acceptance').fill('3');
  await options.getByLabel('Speed').fill('8');
  await options.getByLabel('Autopilot').selectOption('ArduPilot');
  await options.getByLabel('Speed').blur();
  await page.reload();
  await answerShows(page, 'Length');
  const files = new Map();
  for (const format of ['QGroundControl', 'Mission Planner', 'KML', 'GeoJSON', 'CSV']) {
    const { name, text } = await download(page, format);
    files.set(name, text);
    if (format === 'QGroundControl') await page.locator('#download-notes', { hasText: /Planned for 3 dB.*no take-off/ }).waitFor();
  }

  assert.deepEqual([...files.keys()], ['plan', 'waypoints', 'kml', 'geojson', 'csv'].map((extension) => `paper-v0.${extension}`));
  const mission = { autopilot: 'ardupilot', land: true, home_height_m: 12.5, landing_height_m: 85, acceptance_radius_m: 3, speed_mps: 8 };
  assert.deepEqual(JSON.parse(files.get('paper-v0.plan')), await server.call('exports/plan', { ...REQUEST, mission }));
  assert.match(files.get('paper-v0.waypoints'), /^QGC WPL 110/);
});

test('the line that is drawn is the line in the mission, also when the download ends an edit', async (t) => {
  const page = await open(t, 'from=5,5,95&to=100,100,95&target=3&version=0');
  await answerShows(page, 'Length');
  await page.setViewportSize({ width: 1280, height: 1000 });
  await page.getByRole('textbox', { name: 'Goal' }).fill('625 625 125 m');

  const { text } = await download(page, 'Mission Planner');

  const items = text.trim().split('\n').slice(2).map((row) => row.split('\t').map(Number)).filter((row) => row[3] === 16);
  const [flown, drawn] = [items.map((row) => new Plane(ORIGIN).toLocal(row[8], row[9])), await drawnLine(page)];
  assert.ok(flown.length > 3);
  assert.equal(drawn.length, flown.length);
  drawn.forEach(({ x, y }, i) => assert.ok(Math.hypot(x - flown[i].x, y - flown[i].y) < 3, `Corner ${i} is drawn at ${x}, ${y}.`));
});

test('nothing downloads while a field holds refused text', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`);
  let downloads = 0;
  page.on('download', () => downloads++);
  await answerShows(page, 'Length');
  for (const [name, refused, sound] of [['Goal', '625, 9999', '625, 625'], ['Target SINR', '3 or 4', '3'], ['Speed', '1,500', '']]) {
    const input = page.getByRole('textbox', { name });
    await input.fill(refused);
    await input.blur();
    await page.getByRole('button', { name: 'CSV' }).click();
    await page.getByText(`No file was made. “${name}” holds text that was refused.`).waitFor();
    await input.fill(sound);
    await input.blur();
  }

  await download(page, 'CSV');
  assert.equal(downloads, 1);
});

test('a dropped mission is checked and drawn, and checked again at another target', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`, { expected: /status of 400/ });
  await answerShows(page, 'Length');
  const drop = (/** @type {string} */ name, /** @type {string} */ text) => page.evaluate((file) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([file.text], file.name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, { name, text });
  const reportShows = (/** @type {RegExp} */ hasText) => page.locator('#report[aria-busy=false]', { hasText }).waitFor();

  await drop('mine.plan', (await download(page, 'QGroundControl')).text);
  await reportShows(/Passed at 3 dB/);
  await drop('straight.csv', 'x,y,z\n5,5,95\n625,625,125\n');
  await reportShows(/Failed at 3 dB.*leaves coverage, for 226 m/);
  assert.deepEqual([(await drawnLine(page)).length, await page.locator('#profile .outage').count()], [2, 1]);
  await page.getByLabel('Target slider').fill('-3');
  await reportShows(/Passed at −3 dB/);

  await drop('notes.txt', 'Buy batteries.');
  await reportShows(/Not checked.*notes.txt/);
  assert.equal(await page.locator('#map .route-casing').count(), 0);
});

test('it asks for a token, again for a wrong one, and says when one may not change a load', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`, { token: undefined, expected: /status of 40[13]/ });
  const give = async (/** @type {string} */ token) => {
    await page.getByLabel('Token', { exact: true }).fill(token);
    await page.keyboard.press('Enter');
  };
  await give('wrong');
  await page.getByText('does not know the token').waitFor();
  await give(TOKENS.read);
  await answerShows(page, 'Length');

  await page.mouse.click(...(await pixelOf(page, 530, 196)));
  await page.getByRole('slider', { name: 'Load of s6' }).fill('0');
  await page.getByRole('button', { name: 'Change for everyone' }).click();
  await page.getByRole('button', { name: 'Cancel' }).click();
  await page.getByText('The change was not confirmed').waitFor();
  assert.equal(await page.getByRole('slider', { name: 'Load of s6' }).inputValue(), '0.77');
  assert.ok(!page.url().includes(TOKENS.read));
});

test('it works by keyboard alone, on a narrow screen', async (t) => {
  const page = await open(t, 'version=0&target=-3', { width: 360 });
  await page.locator('.coverage .leaflet-tile-loaded').waitFor();
  await page.locator('#map').press('Enter');
  await page.getByRole('textbox', { name: 'Goal' }).pressSequentially('315, 415, 95\n');
  await answerShows(page, '100 m');
  await page.getByRole('button', { name: 'Goal pin' }).press('ArrowUp');
  await answerShows(page, '110 m');

  await page.locator('#profile').press('End');
  await page.getByText('After 105 m: 95 m up').waitFor();
  await page.getByLabel('Station', { exact: true }).pressSequentially('s2\n');
  await page.locator('[aria-label="Load of s2"]:focus').waitFor();
  const loadsBefore = await server.call('loads');
  await page.keyboard.press('Home');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.press('Tab');
  assert.deepEqual(await server.call('loads'), loadsBefore, 'Keys on a slider must change nothing yet.');
  await page.keyboard.press('Enter');
  await page.getByText('Partly fed · version').waitFor();
  assert.equal((await server.call('loads')).loads.s2, 0);
  await page.keyboard.press('Tab');
  await page.locator('button:focus', { hasText: 'Start here' }).waitFor();
  await page.keyboard.press('Escape');
  await page.locator('#map:focus').waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test('it asks no other host for anything but the base map, whose tiles are those of the place', async (t) => {
  const page = await open(t, 'version=0&kind=magic');
  await page.getByText('were left out: kind').waitFor();
  await page.getByRole('heading', { name: 'Nodes' }).click();
  await page.getByText('up · 4 tiles').waitFor();
  const asked = () => page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
  assert.deepEqual((await asked()).filter((url) => !url.startsWith(server.url)), []);

  // The tile with 52° N, 5° E in it.
  await Promise.all([page.waitForResponse(`${tilesUrl}16/33678/21647.svg`), page.getByLabel('Base map').check()]);
  await page.locator('.base-map .leaflet-tile-loaded:not(.failed)').first().waitFor();
  assert.equal(await page.locator('#credit').textContent(), '<b>Tiles</b>');
});

test('a server that is gone leaves neither a route nor a layer that could pass for current', async (t) => {
  const page = await open(t, `${ROUTE}&version=0`, { expected: /ERR_INTERNET_DISCONNECTED/ });
  await answerShows(page, 'Length');
  await page.context().setOffline(true);
  await page.getByLabel('Target slider').fill('4');
  await answerShows(page, 'Not planned');
  await Promise.all([page.getByText('Not connected').waitFor(), page.locator('.coverage .failed').waitFor()]);

  await page.context().setOffline(false);
  await answerShows(page, await lengthOf({ target_db: 4 }));
  await page.waitForFunction(() => !document.querySelector('.notice, .failed'));
});

test('a mast goes off the air and a zone is drawn, for this request and then for everyone, and older versions undo both', async (t) => {
  const page = await open(t, 'from=105,305,95&to=505,305,95&target=-30');
  const press = (/** @type {string} */ name) => page.getByRole('button', { name }).click();
  async function drawWall() {
    await press('Draw a zone');
    for (const [x, y] of [[290, 250], [320, 250], [320, 360], [290, 360]]) await page.mouse.click(...(await pixelOf(page, x, y)));
  }
  await answerShows(page, '400 m');
  const { version } = await server.call('loads');

  await drawWall();
  await press('Avoid in this request');
  await answerShows(page, /Length4[1-4]\d m/);
  assert.equal((await server.call('loads')).version, version);
  await page.waitForURL(/avoid=/);
  await press('Stop avoiding zone 1');
  await answerShows(page, '400 m');

  await drawWall();
  await page.getByLabel('Name').fill('<i>fair');
  await press('Close for everyone');
  await answerShows(page, /Length4[1-4]\d m/);
  await page.getByText('1 zone added').waitFor();

  await page.getByLabel('Station', { exact: true }).pressSequentially('s6\n');
  await page.getByLabel('s6 is on the air').uncheck();
  await press('Change for everyone');
  await page.getByText("1 station off the air ('s6')").waitFor();
  await press('Older version');
  await page.locator('[aria-label="s6 is on the air"]:checked').waitFor();
  await press('Older version');
  await answerShows(page, '400 m');

  await server.call('changes', { stations: { put: [{ id: 's6', on_air: true }] } });
});

test('it is live only while all loads are fresh, and shows each feed', async (t) => {
  const page = await open(t, 'target=3');
  const loads = { s1: 0.5, s2: 0.5, s3: 0.5, s4: 0.5, [MARKUP_ID]: 0.5, s6: 0.5 };
  await server.call('loads', { loads: { s3: 0.5, s4: 0.5 }, feed: 'slow', sequence: 1, time: new Date(Date.now() - 3.5 * 3600e3) });
  await page.getByText('some loads 3 h old').waitFor();
  await page.locator('#feeds .bad', { hasText: /Feed slow.*3 h ago/ }).waitFor();
  await server.call('loads', { loads });
  await page.locator('#status.live').waitFor();
});

test('after a restore, a version number that is used again shows its new loads, and no image that the browser kept', async (t) => {
  const calm = { s1: 0, s2: 0, s3: 0, s4: 0, [MARKUP_ID]: 0, s6: 0 };
  await server.backUp();
  const { version } = await server.call('loads', { loads: calm });
  const page = await open(t, `${ROUTE}&layer=covered&altitude=95&version=${version}`, { expected: /ERR_|status of (40[04]|503)/ });
  const { colours } = await (await fetch(`${server.url}v1/page`, { headers: { Authorization: `Bearer ${TOKENS.read}` } })).json();
  await cellShows(page, [34, 34], colours.covered);

  await page.context().setOffline(true);
  await server.restore();
  assert.equal((await server.call('loads', { loads: { s1: 1, s2: 1, s3: 1, s4: 1, [MARKUP_ID]: 1, s6: 1 } })).version, version);
  await page.context().setOffline(false);

  await page.getByText('restored from a backup').waitFor();
  await answerShows(page, 'No route');
  await cellShows(page, [34, 34], colours.hole);
});

test('over terrain it shows relief, the ground and the map’s warnings, and a click lands in the band', async (t) => {
  await server.add('ridge', {
    'ridge.asc': 'ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 315\n100 200 100\n100 200 100\n100 200 100\n',
    'masts.csv': 'id,x,y,height\ntop,315,600,30\n',
    'scenario.json': JSON.stringify({
      region: { x: [0, 630], y: [0, 630], altitude: [40, 80], cell: 10 }, terrain: 'ridge.asc', stations: 'masts.csv',
    }),
  });
  const page = await openPage(t, browser, `${server.url}#map=ridge&from=105,305,190amsl&altitude=45`, { token: TOKENS.read });
  await page.locator('#map-report summary', { hasText: 'assumed' }).waitFor();
  await page.locator('.relief .leaflet-tile-loaded:not(.failed)').waitFor();

  // The ground there is at 133.3 m, so the lowest cell that lies wholly 40 m above it has its centre at 185 m.
  await page.mouse.click(...(await pixelOf(page, 525, 305)));
  await answerShows(page, 'Length');
  assert.match(await page.getByRole('textbox', { name: 'Goal' }).inputValue(), /, 5[12](\.\d)?$/);
  await page.locator('#profile .ground').waitFor();
  await page.locator('#profile').press('Home');
  await page.getByText('56.7 m up (190 m AMSL)').waitFor();

  const buffer = Buffer.from('x,y,amsl\n105,305,190\n525,305,190\n');
  await page.locator('#file').setInputFiles({ name: 'level.csv', mimeType: 'text/csv', buffer });
  await page.getByText('It meets the ground: its lowest height above it is −10 m').waitFor();
});

test('the page puts a place where the server does', async () => {
  const plane = new Plane(ORIGIN);
  for (const { x, y, lat, lon } of (await server.call('routes', REQUEST)).flight.waypoints) {
    const [local, geographic] = [plane.toLocal(lat, lon), plane.toGeographic(x, y)];
    assert.ok(Math.hypot(local.x - x, local.y - y) < 0.002);
    assert.ok(Math.hypot(geographic.lat - lat, geographic.lon - lon) < 2e-8);
  }
});
