var workers integer >= 1 <= 3;
minimize wages: 100 * workers;
maximize pieces: 30 * workers;
