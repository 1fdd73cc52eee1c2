// vis-network is the copy that pyvis ships, loaded before the player.
declare const vis: typeof import("vis-network/standalone");
