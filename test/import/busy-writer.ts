// Rewrites every entry of a database in one transaction, again and again, as a syncing app would.
import { openAsApp } from "../../fixtures/make/database.js";

const database = openAsApp(process.argv[2]);
database.exec("PRAGMA wal_autocheckpoint = 150");
let round = 0;
setInterval(() => {
  database.run("UPDATE ZENTRY SET ZMARKDOWNTEXT = ?", [`${++round} `.repeat(200).padEnd(1500)]);
  if (round === 1) console.log("writing");
}, 5);
